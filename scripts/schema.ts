// Writes config.schema.json from the table of settings.
import { writeFileSync } from 'node:fs';
import { jsonSchema } from '../harness/settings/schema.js';
import { packagePath } from '../system/paths.js';

writeFileSync(packagePath('config.schema.json'), `${JSON.stringify(jsonSchema(), null, 2)}\n`);
