/** npm passes on a Ctrl-C that the terminal has sent already, so only a later one means "stop at once". */
export function stopSignal(): Promise<void> {
  let firstAt: number | undefined;
  return new Promise((resolve) => {
    for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) {
      process.on(signal, () => {
        if (Date.now() - (firstAt ??= Date.now()) > 1000) process.exit(130);
        resolve();
      });
    }
  });
}
