import { useEffect, useState } from "react";
import { noAnswer } from "@/components/primitives/operations/request";
import type { Result } from "@/lib/web/gateway";
import { checkText } from "./actions";
import type { Check, FileAddress } from "./views";

const PAUSE_IN_TYPING = 500;

/** The last answer about the text. One that arrives after further typing is dropped, since its lines may have moved. */
export function useCheck(
  { application, status, name, type }: FileAddress,
  text: string,
): Result<Check> | undefined {
  const [result, setResult] = useState<Result<Check>>();
  useEffect(() => {
    let wanted = true;
    const timer = setTimeout(() => {
      void checkText({ application, status, name, type, text })
        .catch(() => noAnswer)
        .then((answer) => wanted && setResult(answer));
    }, PAUSE_IN_TYPING);
    return () => {
      wanted = false;
      clearTimeout(timer);
    };
  }, [application, status, name, type, text]);
  return result;
}
