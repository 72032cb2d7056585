import clsx from "clsx";

export function Skeleton({ className }: { className: string }) {
  return <div className={clsx("animate-pulse rounded-md bg-border", className)} />;
}

export function PageSkeleton() {
  return (
    <div role="progressbar" aria-label="Loading" className="grid gap-6">
      <div className="grid gap-3 pt-1">
        <Skeleton className="h-6 w-40" />
        <Skeleton className="h-4 w-72 max-w-full" />
      </div>
      <div className="card divide-y">
        {Array.from({ length: 6 }, (_, row) => (
          <div key={row} className="flex items-center justify-between p-5">
            <Skeleton className={row % 2 ? "h-4 w-1/4" : "h-4 w-1/3"} />
            <Skeleton className="h-4 w-16" />
          </div>
        ))}
      </div>
    </div>
  );
}
