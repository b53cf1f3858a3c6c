import { type ComponentProps, type ReactNode, useId } from 'react';
import type { FieldError } from 'react-hook-form';

type Props = ComponentProps<'input'> & { label: string; error?: FieldError };

export function Field({ label, error, ...input }: Props): ReactNode {
  const id = useId();
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      <input id={id} aria-invalid={error !== undefined} aria-describedby={error && `${id}-error`} {...input} />
      {error && (
        <p id={`${id}-error`} role="alert">
          {error.message}
        </p>
      )}
    </div>
  );
}
