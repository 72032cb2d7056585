import { parseArgs } from "node:util";
import { diagnose } from "@/lib/doctor/diagnose";

export async function run(args: string[]): Promise<number> {
  parseArgs({ args });
  const diagnoses = await diagnose(process.env);
  for (const { subject, findings } of diagnoses) {
    if (findings.length > 0) console.log(subject);
    for (const { level, text } of findings) console.log(`  ${level.padEnd(7)}  ${text}`);
  }
  return diagnoses.some(({ findings }) => findings.some(({ level }) => level === "problem")) ? 1 : 0;
}
