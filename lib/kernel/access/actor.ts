/** Who asks for an operation, and by which way. */
export interface Actor {
  /** Null before sign-in. */
  username: string | null;
  channel: "web" | "api" | "command" | "batch" | "schedule";
  /** The operating-system user. Only a process on the server's own machine has one. */
  systemUser?: string;
  /** The personal token that they act with. Whatever acts on their behalf later keeps it, and so its scopes. */
  token?: { id: number; name: string };
}

export const BUILT_IN_ADMINISTRATOR = "ADMIN";
