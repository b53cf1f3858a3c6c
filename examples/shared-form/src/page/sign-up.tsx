import type { ReactNode } from 'react';
import { useForm } from 'react-hook-form';
import type { Member } from '../shared/member.js';
import { PHOTO_TYPES } from '../shared/photo.js';
import { signUp } from './api.js';
import { Field } from './field.js';
import { texts } from './language.js';
import { showFailure } from './refusal.js';
import { signUpResolver } from './resolvers.js';

export function SignUp({ onDone }: { onDone: (member: Member) => void }): ReactNode {
  const { formState, handleSubmit, register, setError } = useForm({ resolver: signUpResolver });
  const { errors, isSubmitting } = formState;

  async function submit(member: Member): Promise<void> {
    try {
      onDone(await signUp(member));
    } catch (error) {
      showFailure(error, ['displayName', 'emailAddress'], setError);
    }
  }

  return (
    <form onSubmit={handleSubmit(submit)} noValidate>
      <h1>{texts.signUp}</h1>
      <Field label={texts.displayName} error={errors.displayName} {...register('displayName')} />
      <Field
        label={texts.emailAddress}
        error={errors.emailAddress}
        type="email"
        autoComplete="username"
        {...register('emailAddress')}
      />
      <Field
        label={texts.password}
        error={errors.password}
        type="password"
        autoComplete="new-password"
        {...register('password')}
      />
      <Field label={texts.photo} error={errors.photo} type="file" accept={PHOTO_TYPES.join()} {...register('photo')} />
      <Field label={texts.wantsNews} type="checkbox" {...register('wantsNews')} />
      <button type="submit" disabled={isSubmitting}>
        {texts.signUp}
      </button>
      {errors.root && <p role="alert">{errors.root.message}</p>}
    </form>
  );
}
