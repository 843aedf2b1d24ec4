// Run directly (`npm run api`), this rewrites the committed reports, and adds to the promised names.
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';
import { promise } from './promised.js';

const root = fileURLToPath(new URL('../..', import.meta.url));

/** Compares the built declarations of one entry with its report in api/. */
export function checkReport(entry, rewrite = false) {
  const config = ExtractorConfig.prepare({
    packageJsonFullPath: join(root, 'package.json'),
    configObjectFullPath: undefined,
    configObject: {
      projectFolder: root,
      mainEntryPointFilePath: join(root, `dist/${entry}.d.ts`),
      newlineKind: 'lf',
      compiler: {
        overrideTsconfig: {
          compilerOptions: {
            strict: true,
            target: 'ES2022',
            module: 'NodeNext',
            types: ['node'],
            skipLibCheck: true,
          },
          files: [join(root, `dist/${entry}.d.ts`)],
        },
      },
      apiReport: {
        enabled: true,
        reportFileName: entry,
        reportFolder: join(root, 'test/package/api'),
        reportTempFolder: join(root, 'node_modules/.cache/api'),
        includeForgottenExports: true,
      },
    },
  });
  return Extractor.invoke(config, {
    localBuild: rewrite,
    messageCallback: (message) => {
      message.handled = true;
    },
  });
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  for (const entry of ['index', 'sdk']) checkReport(entry, true);
  promise(join(root, 'dist'));
}
