import { watchHistory } from "@/components/primitives/site/leaving";

// Next.js runs this file before its router starts to listen.
watchHistory();

// Zod would try `eval`, which the content security policy reports. Importing it to say so would load it on every page.
Object.assign(globalThis, { __zod_globalConfig: { jitless: true } });
