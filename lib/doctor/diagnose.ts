import { parseConfig, type Config } from "@/lib/config";
import { StartupError } from "@/lib/instance/startup-error";
import { checkAddress, checkIam } from "./check-address";
import { checkDatabase } from "./check-database";
import { checkMail } from "./check-mail";
import { checkSettings } from "./check-settings";
import { problem, reasonFor, type Finding } from "./finding";

export interface Diagnosis {
  subject: string;
  findings: Finding[];
}

const checks: Record<string, (config: Config) => AsyncGenerator<Finding>> = {
  Settings: checkSettings,
  Database: checkDatabase,
  Mail: checkMail,
  Address: checkAddress,
  IAM: checkIam,
};

function asProblem(error: unknown): Finding {
  return problem(error instanceof StartupError ? error.message : `The check could not finish (${reasonFor(error)}).`);
}

/** Examines the deployment that `env` describes, and changes nothing. One subject's failure hides no other's. */
export async function diagnose(env: Record<string, string | undefined>): Promise<Diagnosis[]> {
  let config: Config;
  try {
    config = parseConfig(env);
  } catch (error) {
    return [{ subject: "Settings", findings: [asProblem(error)] }];
  }
  return Promise.all(
    Object.entries(checks).map(async ([subject, check]) => {
      const findings: Finding[] = [];
      try {
        for await (const finding of check(config)) findings.push(finding);
      } catch (error) {
        findings.push(asProblem(error));
      }
      return { subject, findings };
    }),
  );
}
