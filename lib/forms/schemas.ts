/** What a form posted, by field name. Secrets are left out. */
export type FormValues = Record<string, string | string[]>;

export interface FormSuccess<T = unknown> {
  status: "ok";
  value: T;
  message?: string;
}

export interface FormFailure {
  status: "error";
  code: string;
  message: string;
  /** A message for each field at fault; empty when the whole form was refused. */
  fields: Record<string, string>;
  values: FormValues;
  /** A link to where the cause can be mended. */
  remedy?: { label: string; href: string };
}

export type FormState<T = unknown> = { status: "idle" } | FormSuccess<T> | FormFailure;

export type FormAction<T = unknown> = (state: FormState<T>, form: FormData) => Promise<FormState<T>>;
