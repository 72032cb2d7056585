import Link from "next/link";
import { Fragment } from "react";
import type { Option } from "@/lib/lists/schemas";
import type { Reference } from "@/lib/roles/schemas";

export function asOptions(references: readonly Reference[]): Option[] {
  return references.map(({ id, name }) => ({ id, label: name }));
}

export function RoleLinks({ roles }: { roles: readonly Reference[] }) {
  return links("/admin/roles", roles);
}

export function GroupLinks({ groups }: { groups: readonly Reference[] }) {
  return links("/admin/groups", groups);
}

function links(base: string, references: readonly Reference[]) {
  return references.map(({ id, name }, index) => (
    <Fragment key={id}>
      {index > 0 && ", "}
      <Link className="link" href={`${base}/${id}`} prefetch={false}>
        {name}
      </Link>
    </Fragment>
  ));
}
