import { FlaskConical } from "lucide-react";
import type { Metadata } from "next";
import { forPage } from "@/app/_lib/for-page";
import { inConsole } from "@/app/_lib/session";
import { Answer } from "@/components/console/playground/answer";
import { Playground } from "@/components/console/playground/playground";
import { Alert } from "@/components/ui/alert";
import { ButtonLink } from "@/components/ui/button";
import { CodeBlock } from "@/components/ui/code-block";
import { EmptyState } from "@/components/ui/empty-state";
import { can } from "@/lib/access/authorize";
import { enforceCommand } from "@/lib/casdoor/enforce-command";
import { openPlayground } from "@/lib/explain/playground";
import { playgroundHref } from "@/lib/explain/schemas";
import { readAddress, targetsFor } from "./address";
import { SaveTest } from "./tests/save-test";

export const metadata: Metadata = { title: "Playground" };

export default async function PlaygroundPage({ searchParams }: { searchParams: Promise<unknown> }) {
  const { ctx, actor, org: current } = await inConsole();
  const { params, query, request, problem: badAddress } = readAddress(await searchParams, current.name);
  const playground = await forPage(openPlayground(ctx, actor, query, request));
  const { org, shapes, fields, answer, problem = badAddress } = playground;

  const example = fields.map(({ text, suggestions }) => suggestions[0]?.value ?? text);
  return (
    <Playground
      selector={params}
      targets={targetsFor(org.name, playground.ruleSetNames, params, query.selector)}
      shapes={shapes}
      fields={fields}
    >
      {problem && <Alert tone="warning">{problem}</Alert>}
      {answer ? (
        <>
          <Answer
            {...answer}
            actions={
              can(ctx, actor, org.id, "policy-test", "create") && (
                <SaveTest orgId={org.id} selector={query.selector} request={request} allow={answer.explanation.allow} />
              )
            }
          />
          <CodeBlock title="curl" code={enforceCommand(ctx.config.url, params, request)} />
        </>
      ) : (
        <div className="card">
          <EmptyState
            icon={<FlaskConical />}
            title="May they do that?"
            description="Fill in a request to see the answer, what decided it, and what came close."
            action={
              !problem &&
              example.every(Boolean) && <ButtonLink href={playgroundHref(params, example)}>Try an example</ButtonLink>
            }
          />
        </div>
      )}
    </Playground>
  );
}
