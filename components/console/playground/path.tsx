import { ArrowRight, FolderTree, KeyRound, Shield, Table2, Tag, UserRound } from "lucide-react";
import Link from "next/link";
import type { Ground, Step } from "@/lib/explain/schemas";

const kinds = {
  user: { Icon: UserRound, page: "users" },
  group: { Icon: FolderTree, page: "groups" },
  role: { Icon: Shield, page: "roles" },
  permission: { Icon: KeyRound, page: "permissions" },
  name: { Icon: Tag, page: undefined },
  rule: { Icon: Table2, page: undefined },
};

const chip = "flex min-h-7 min-w-0 items-center gap-1.5 rounded-md border bg-background px-2 text-[13px]";

/** From a subject, through its groups and roles, to a permission or rule. */
export function Path({ via, ground }: { via: Step[]; ground: Ground }) {
  const last = ground.kind === "rule" ? { kind: ground.kind, name: ground.values.join(", "), id: undefined } : ground;
  return (
    <ol aria-label="Path" className="flex flex-wrap items-center gap-1.5">
      {[...via, last].map(({ kind, name, id }, index) => {
        const { Icon, page } = kinds[kind];
        const content = (
          <>
            <Icon className="size-3.5 text-muted" />
            {kind !== "name" && kind !== "user" && <span className="shrink-0 text-muted">{kind}</span>}{" "}
            <span className="font-medium wrap-anywhere">{name}</span>
          </>
        );
        return (
          <li key={index} className="flex min-w-0 items-center gap-1.5">
            {index > 0 && <ArrowRight className="size-3.5 text-muted" />}
            {page && id ? (
              <Link href={`/admin/${page}/${id}`} prefetch={false} className={`${chip} hover:border-border-strong`}>
                {content}
              </Link>
            ) : (
              <span className={chip}>{content}</span>
            )}
          </li>
        );
      })}
    </ol>
  );
}
