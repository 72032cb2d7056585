import { Download } from "lucide-react";
import { buttonClass } from "@/components/ui/button";
import { CodeBlock } from "@/components/ui/code-block";
import { Section } from "@/components/ui/section";
import { selectorParams, selectorWords, type Asked } from "@/lib/policy-tests/schemas";

/** A download for each thing that the tests ask. */
export function RunInCi({ orgName, selectors }: { orgName: string; selectors: Asked[] }) {
  const files = new Map(
    selectors.filter(({ kind }) => kind !== "resource").map((selector) => [selectorWords(selector), selector]),
  );
  if (files.size === 0) return null;
  return (
    <Section
      split
      title="Run them in your CI"
      description="Download the tests as CSV, and check them against a model and a policy file. No server is needed."
    >
      <div className="grid grid-cols-1 gap-3">
        <div className="flex flex-wrap gap-2">
          {[...files].map(([words, selector]) => (
            <a
              key={words}
              download
              href={`/api/export-policy-tests?${new URLSearchParams(selectorParams(orgName, selector))}`}
              className={buttonClass({ size: "sm" })}
            >
              <Download /> {words}
            </a>
          ))}
        </div>
        <CodeBlock title="Command" code="gatehouse test -m model.conf -p policy.csv tests.csv" />
      </div>
    </Section>
  );
}
