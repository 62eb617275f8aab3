import type { editableInPropertyPage } from "@babylonjs/core/Decorators/nodeDecorator.js";

/**
 * Shows a block's properties in the Node Geometry Editor. Written as decorators on the class, these calls would run on
 * import, and keep the block in every bundle.
 */
export function makeEditable(
  block: abstract new (name: string) => unknown,
  decorators: Record<string, ReturnType<typeof editableInPropertyPage>>,
): void {
  // Babylon defines this symbol where the engine lacks it.
  const key = Reflect.get(Symbol, "metadata") as symbol;
  if (Object.hasOwn(block, key)) return;
  const metadata: DecoratorMetadataObject = Object.create(Reflect.get(block, key) ?? null);
  Object.defineProperty(block, key, { value: metadata });
  for (const [name, decorate] of Object.entries(decorators)) decorate(undefined, { name, metadata });
}
