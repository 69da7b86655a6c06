import clsx from "clsx";
import type { ReactNode } from "react";

export interface Column<Row> {
  title: string;
  cell: (row: Row) => ReactNode;
  /** For a column of buttons, whose title only a screen reader needs. */
  untitled?: boolean;
  /** Left out on a narrow screen. */
  secondary?: boolean;
  className?: string;
}

interface Props<Row> {
  label: string;
  columns: Column<Row>[];
  rows: readonly Row[];
  rowKey: (row: Row) => string | number;
  /** Shown in place of a table without rows. */
  empty?: ReactNode;
}

export function Table<Row>({ label, columns, rows, rowKey, empty }: Props<Row>): ReactNode {
  if (rows.length === 0 && empty) return empty;
  const cellClass = ({ secondary, className }: Column<Row>): string =>
    clsx("px-2 py-2 first:pl-4 last:pr-4 md:px-3", secondary && "max-md:hidden", className);
  return (
    <div role="group" aria-label={label} tabIndex={0} className="relative overflow-x-auto -outline-offset-2">
      <table aria-label={label} className="w-full text-left text-sm">
        <thead className="text-xs text-muted md:whitespace-nowrap">
          <tr>
            {columns.map((column) => (
              <th key={column.title} scope="col" className={clsx(cellClass(column), "font-medium")}>
                <span className={clsx("font-sans", column.untitled && "sr-only")}>{column.title}</span>
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row) => (
            <tr key={rowKey(row)} className="border-t hover:bg-canvas">
              {columns.map((column) => (
                <td key={column.title} className={cellClass(column)}>
                  {column.cell(row)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
