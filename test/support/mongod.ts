import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { onPath, run } from './shell.js';

/** The server that `MONGOD` names, or one on the PATH. With micromamba, it is installed from conda-forge if need be. */
function mongodPath() {
  const folder = resolve('.runtimes/mongodb');
  const path = process.env.MONGOD ?? onPath('mongod') ?? `${folder}/bin/mongod`;
  if (existsSync(path)) return path;
  if (process.env.MONGOD !== undefined || !onPath('micromamba'))
    throw new Error('Install MongoDB or micromamba, or set MONGOD to the path of the mongod binary.');
  run('micromamba', ['create', '-y', '-q', '-p', folder, '--override-channels', '-c', 'conda-forge', 'mongodb'], '.');
  return path;
}

export default function setup({ provide }) {
  provide('mongod', mongodPath());
}
