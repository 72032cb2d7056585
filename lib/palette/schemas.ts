/** A page or a record that the palette can open. */
export interface Destination {
  section: string;
  label: string;
  hint?: string;
  href: string;
}
