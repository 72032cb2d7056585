import { Fragment, type ReactNode } from "react";

export function DescriptionList({ items }: { items: { label: string; value: ReactNode }[] }) {
  return (
    <dl className="grid grid-cols-[7rem_minmax(0,1fr)] items-baseline gap-x-4 gap-y-2.5 sm:grid-cols-[10rem_minmax(0,1fr)]">
      {items.map(({ label, value }) => (
        <Fragment key={label}>
          <dt className="text-muted">{label}</dt>
          <dd className="wrap-anywhere">
            {value == null || value === "" ? <span className="text-muted">—</span> : value}
          </dd>
        </Fragment>
      ))}
    </dl>
  );
}
