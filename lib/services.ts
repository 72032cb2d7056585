import type { Context } from "./context";

export interface Health {
  ok: boolean;
  detail?: string;
}

export interface ServiceStatus {
  state: "healthy" | "unhealthy" | "off" | "failed";
  detail?: string;
}

export interface RunningService {
  stop(): Promise<void>;
  health?(): Health;
}

/** Background work that lives as long as the process. */
export interface Service {
  name: string;
  /** The server starts without it when it fails. */
  optional?: boolean;
  /** Why it need not run, such as a setting that is absent. */
  skip?(ctx: Context): string | undefined;
  start(ctx: Context): Promise<RunningService>;
}
