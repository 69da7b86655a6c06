import { useEffect, useState } from "react";

const PAUSE_IN_TYPING = 200;

/** The value, once it has stopped changing for a moment. */
export function useSettled<Value>(value: Value): Value {
  const [settled, setSettled] = useState(value);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(value), PAUSE_IN_TYPING);
    return () => clearTimeout(timer);
  }, [value]);
  return settled;
}
