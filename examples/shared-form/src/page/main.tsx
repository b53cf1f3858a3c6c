import { type ReactNode, useState } from 'react';
import { createRoot } from 'react-dom/client';
import type { Member } from '../shared/member.js';
import { language } from './language.js';
import { Profile } from './profile.js';
import { SignUp } from './sign-up.js';

function App(): ReactNode {
  const [member, setMember] = useState<Member>();
  return member === undefined ? <SignUp onDone={setMember} /> : <Profile member={member} onSaved={setMember} />;
}

document.documentElement.lang = language;
createRoot(document.body.appendChild(document.createElement('main'))).render(<App />);
