import Link from "next/link";
import { Badge } from "@/components/ui/badge";
import { Row, Rows, Section } from "@/components/ui/section";
import type { ModelUses } from "@/lib/models/read-models";

const SHOWN = 20;

export function UsedBy({ uses }: { uses: ModelUses }) {
  const all = [
    ...uses.ruleSets.map(({ id, name }) => ({ name, kind: "Rule set", href: `/admin/rule-sets/${id}` })),
    ...uses.permissions.map(({ id, name }) => ({ name, kind: "Permission", href: `/admin/permissions/${id}` })),
  ];
  if (all.length === 0) {
    return <Section title="Used by" description="Nothing yet. Choose this model in a rule set or a permission." />;
  }
  return (
    <Section flush title="Used by" description="A change to the model that would break one of these is refused.">
      <Rows>
        {all.slice(0, SHOWN).map(({ name, kind, href }) => (
          <Row key={href} actions={<Badge>{kind}</Badge>}>
            <Link className="link wrap-anywhere" href={href}>
              {name}
            </Link>
          </Row>
        ))}
        {all.length > SHOWN && <Row>And {(all.length - SHOWN).toLocaleString("en")} more</Row>}
      </Rows>
    </Section>
  );
}
