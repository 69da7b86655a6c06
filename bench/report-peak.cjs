// Loaded into a measured command, whose threads load it too.
const fs = process.getBuiltinModule("node:fs");

process.on("exit", () => {
  // On Linux, maxRSS starts at that of the process that started this one.
  const status = process.platform === "linux" ? fs.readFileSync("/proc/self/status", "utf8") : "";
  console.error("peak", /^VmHWM:\s*(\d+)/m.exec(status)?.[1] ?? process.resourceUsage().maxRSS);
});
