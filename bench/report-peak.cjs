// Loaded into a measured command, whose threads load it too.
process.on("exit", () => console.error("peak", process.resourceUsage().maxRSS));
