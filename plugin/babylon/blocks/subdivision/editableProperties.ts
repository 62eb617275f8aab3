import type { editableInPropertyPage } from "@babylonjs/core/Decorators/nodeDecorator.js";
import { MetadataSymbol } from "@babylonjs/core/Misc/decorators.functions.js";

/**
 * Shows a block's properties in the Node Geometry Editor. Written as decorators on the class, these calls would run on
 * import, and keep the block in every bundle.
 */
export function makeEditable(
  block: abstract new (name: string) => unknown,
  decorators: Record<string, ReturnType<typeof editableInPropertyPage>>,
): void {
  if (Object.hasOwn(block, MetadataSymbol)) return;
  const metadata: DecoratorMetadataObject = Object.create(Reflect.get(block, MetadataSymbol) ?? null);
  Object.defineProperty(block, MetadataSymbol, { value: metadata });
  for (const [name, decorate] of Object.entries(decorators)) decorate(undefined, { name, metadata });
}
