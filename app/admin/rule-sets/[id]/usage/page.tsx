import type { Metadata } from "next";
import { forPage } from "@/app/_lib/for-page";
import { Code, CodeBlock } from "@/components/ui/code-block";
import { Section } from "@/components/ui/section";
import { enforceCommand } from "@/lib/casdoor/enforce-command";
import { listRules } from "@/lib/rules/read-rules";
import { openSet, type SetPageProps } from "../open-set";
import { SetHeader } from "../set-header";

export const metadata: Metadata = { title: "Rule set usage" };

export default async function UsagePage(props: SetPageProps) {
  const open = await openSet(props);
  const { ctx, actor, set, model, apiId } = open;
  const first = { q: "", page: 1, pageSize: 1, ptype: "p", active: true };
  const [rule] = (await forPage(listRules(ctx, actor, set.id, first))).rows;
  const request = model.request.map((field) => rule?.values[model.policy.indexOf(field)] ?? field);
  return (
    <>
      <SetHeader open={open} />
      <Section
        title="Ask for a decision"
        description={
          <>
            Post <Code>[{model.request.join(", ")}]</Code> with the client ID and secret of one of this organization’s
            applications. The reply has <Code>{'"data":[true]'}</Code> if the request is allowed.
          </>
        }
      >
        <CodeBlock title="curl" code={enforceCommand(ctx.config.url, { enforcerId: apiId }, request)} />
      </Section>
      <Section title="Model">
        <CodeBlock title={`${set.model.name}.conf`} code={set.model.text} />
      </Section>
    </>
  );
}
