import { wire } from "@/lib/assembly/wiring/wire";

wire();
