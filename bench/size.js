import { bundleSize } from './bundle.js';
import { peers } from './workloads.js';

const sizes = {};
for (const library of ['xspec', 'xspec-builder', ...peers]) sizes[library] = await bundleSize(library);
console.log('Bundle of the six-action update, minified and gzipped, in bytes');
console.table(sizes);
