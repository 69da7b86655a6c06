export interface ExitTask {
  address: string;
  /** Without these, the module is only loaded. */
  call?: [input: unknown, context: unknown];
}

// Standard output may be carrying a command's JSON.
process.stdout.write = process.stderr.write.bind(process.stderr);

export default async function runExit({ address, call }: ExitTask): Promise<unknown> {
  const { default: exit } = await import(address);
  if (typeof exit !== "function") throw new Error("its default export is no function");
  return call && exit(...call);
}
