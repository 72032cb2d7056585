export function Wordmark({ name = "Gatehouse", logo }: { name?: string; logo?: string | null }) {
  return (
    <span className="inline-flex min-w-0 items-center gap-[0.45em] font-semibold tracking-tight">
      {logo ? (
        <img src={logo} alt="" referrerPolicy="no-referrer" className="h-[1.4em] max-w-32 object-contain" />
      ) : (
        <svg viewBox="0 0 24 24" aria-hidden className="size-[1.25em] shrink-0 fill-current">
          <path d="M3 3h4v3h3V3h4v3h3V3h4v18h-5.5v-6a3.5 3.5 0 0 0-7 0v6H3z" />
        </svg>
      )}
      <span className="truncate">{name}</span>
    </span>
  );
}
