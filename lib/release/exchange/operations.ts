import { loadWorkFile, scanWorkFile } from "./migload";
import { setUpExchange } from "./set-up-exchange";
import { showWorkFile } from "./show-work-file";

export const exchangeOperations = [scanWorkFile, loadWorkFile, showWorkFile, setUpExchange] as const;
