// An ESLint rule that keeps imports pointing one way. It resolves paths, which
// no-restricted-imports cannot, so no spelling of an import gets past it.
import { isBuiltin } from 'node:module';
import path from 'node:path';

const root = path.resolve(import.meta.dirname, '..');

/** What each layer may import besides itself. `node` stands for Node's own modules. */
const MAY_IMPORT = {
  shared: [],
  renderer: ['shared'],
  'electron/preload': ['shared', 'electron'],
  'electron/main': ['shared', 'node', 'electron', 'electron/engine', 'electron/files'],
  'electron/cli': ['shared', 'node', 'electron/engine', 'electron/files'],
  'electron/files': ['shared', 'node'],
  'electron/engine': ['shared', 'node', 'electron/hardware', 'electron/demo'],
  'electron/demo': ['shared', 'node', 'electron/hardware'],
  'electron/hardware': ['shared', 'node', 'koffi'],
};
const GUARDED_PACKAGES = ['electron', 'koffi'];

function layerOf(file) {
  const [top, second] = path.relative(root, file).split(path.sep);
  return top === 'electron' ? `electron/${second}` : top;
}

/** The name that an import has in the table, or undefined if it is open to all. */
function targetOf(specifier, importer) {
  if (specifier.startsWith('.')) {
    const layer = layerOf(path.resolve(path.dirname(importer), specifier));
    return layer === 'package.json' ? undefined : layer;
  }
  if (specifier.startsWith('@shared/')) {
    return layerOf(path.join(root, specifier.slice(1)));
  }
  if (isBuiltin(specifier)) {
    return 'node';
  }
  return GUARDED_PACKAGES.find((name) => specifier.split('/')[0] === name);
}

export const importDirection = {
  meta: {
    type: 'problem',
    schema: [],
    messages: {
      forbidden: '{{layer}} must not import {{target}}. It may import: {{allowed}}.',
      unknown: '{{layer}} is not a known layer. Add it to build/eslint-layers.mjs.',
    },
  },
  create(context) {
    const layer = layerOf(context.filename);
    if (!(layer in MAY_IMPORT)) {
      return { Program: (node) => context.report({ node, messageId: 'unknown', data: { layer } }) };
    }
    const allowed = [layer, ...MAY_IMPORT[layer]];

    function check({ source }) {
      if (typeof source?.value !== 'string') return;
      const target = targetOf(source.value, context.filename);
      if (target === undefined || allowed.includes(target)) return;
      const data = { layer, target, allowed: allowed.join(', ') };
      context.report({ node: source, messageId: 'forbidden', data });
    }

    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportAllDeclaration: check,
      ExportNamedDeclaration: check,
    };
  },
};
