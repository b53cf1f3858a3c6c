import { type ReactNode, useState } from 'react';
import { useForm } from 'react-hook-form';
import type { Member } from '../shared/member.js';
import { edit } from './api.js';
import { Field } from './field.js';
import { texts } from './language.js';
import { showFailure } from './refusal.js';
import { editResolver } from './resolvers.js';

export function Profile({ member, onSaved }: { member: Member; onSaved: (member: Member) => void }): ReactNode {
  const { formState, handleSubmit, register, reset, setError } = useForm({
    resolver: editResolver,
    // react-hook-form would write into an instance itself, and leave nothing to compare with.
    defaultValues: structuredClone(member),
  });
  const { errors, isDirty, isSubmitting } = formState;
  const [wasSaved, setWasSaved] = useState(false);

  async function submit(changes: Partial<Member>): Promise<void> {
    try {
      const saved = await edit(member, changes);
      onSaved(saved);
      reset(structuredClone(saved));
      setWasSaved(true);
    } catch (error) {
      showFailure(error, ['displayName', 'emailAddress'], setError);
    }
  }

  return (
    <form onSubmit={handleSubmit(submit)} noValidate>
      <header>
        {member.photoUrl && <img src={member.photoUrl} alt={member.displayName} />}
        <div>
          <h1>{texts.profile}</h1>
          <p>
            {texts.memberNumber} {member.id}
          </p>
        </div>
      </header>
      <Field label={texts.displayName} error={errors.displayName} {...register('displayName')} />
      <Field label={texts.emailAddress} error={errors.emailAddress} type="email" {...register('emailAddress')} />
      <Field label={texts.wantsNews} type="checkbox" {...register('wantsNews')} />
      <button type="submit" disabled={isSubmitting}>
        {texts.save}
      </button>
      {errors.root && <p role="alert">{errors.root.message}</p>}
      {wasSaved && !isDirty && !errors.root && <p role="status">{texts.saved}</p>}
    </form>
  );
}
