import clsx from "clsx";
import { Circle, CircleCheck } from "lucide-react";
import { ButtonLink } from "@/components/ui/button";
import { Row, Rows, Section } from "@/components/ui/section";

export interface Step {
  title: string;
  description: string;
  link: { label: string; href: string };
  done: boolean;
}

/** A checklist, which goes away when nothing is left on it. */
export function NextSteps({ steps }: { steps: Step[] }) {
  const next = steps.find(({ done }) => !done);
  if (!next) return null;
  const progress = `${steps.filter(({ done }) => done).length} of ${steps.length} done`;
  return (
    <Section flush title="Next steps" actions={<span className="text-[13px] text-muted">{progress}</span>}>
      <Rows>
        {steps.map((step) => (
          <Row key={step.title}>
            <div className="flex gap-3">
              {step.done ? (
                <CircleCheck role="img" aria-label="Done" className="mt-0.5 text-success" />
              ) : (
                <Circle className="mt-0.5 text-muted" />
              )}
              <div className="flex flex-1 flex-col items-start justify-between gap-x-4 gap-y-2 sm:flex-row sm:items-center">
                <div>
                  <p className={clsx("font-medium", step.done && "text-muted")}>{step.title}</p>
                  {!step.done && <p className="text-[13px] text-muted">{step.description}</p>}
                </div>
                {!step.done && (
                  <ButtonLink href={step.link.href} size="sm" variant={step === next ? "primary" : "secondary"}>
                    {step.link.label}
                  </ButtonLink>
                )}
              </div>
            </div>
          </Row>
        ))}
      </Rows>
    </Section>
  );
}
