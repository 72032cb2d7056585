import { Shield } from "lucide-react";
import type { Metadata } from "next";
import Link from "next/link";
import { forPage } from "@/app/_lib/for-page";
import { Identity } from "@/components/ui/avatar";
import { EmptyState } from "@/components/ui/empty-state";
import { Row, Rows, Section } from "@/components/ui/section";
import { usesOfGroup } from "@/lib/groups/uses";
import { GroupHeader } from "../group-header";
import { openGroup, type GroupPageProps } from "../open-group";

export const metadata: Metadata = { title: "Where a group is used" };

const meanings = {
  role: "A role that its members hold",
  permission: "A permission that names it",
  application: "An application that lets its members in",
};

export default async function GroupUsesPage(props: GroupPageProps) {
  const { ctx, actor, group } = await openGroup(props);
  const uses = await forPage(usesOfGroup(ctx, actor, group.id));
  return (
    <>
      <GroupHeader group={group} />
      <Section flush title="Used by" description="These reach the group's own members, not those of its subgroups.">
        {uses.length === 0 ? (
          <EmptyState
            icon={<Shield />}
            title="Not used yet"
            description="Choose this group in a role's settings, in a permission or in an application."
          />
        ) : (
          <Rows>
            {uses.map(({ id, name, kind }) => (
              <Row key={id}>
                <Link href={`/admin/${kind}s/${id}`} prefetch={false} className="block rounded-xs hover:underline">
                  <Identity name={name} detail={meanings[kind]} />
                </Link>
              </Row>
            ))}
          </Rows>
        )}
      </Section>
    </>
  );
}
