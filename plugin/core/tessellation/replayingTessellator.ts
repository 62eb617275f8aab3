import type { CellPart } from "./cellPart.js";
import type { Pattern, TessellationCell, TessellationContext, Tessellator } from "./tessellator.js";

type Kind = "Line" | "Surface" | "Volume";

/**
 * Asks another tessellator once about each cell, and from then on gives the same pattern again. Extractions from meshes
 * that differ only in their positions then have the same triangles.
 */
export class ReplayingTessellator implements Tessellator {
  private readonly patterns = new Map<string, Pattern>();
  private context: TessellationContext | undefined;
  private unknown: TessellationCell[] = [];

  public constructor(private readonly inner: Tessellator) {}

  public readonly startLineTessellation = (context: TessellationContext): void => this.start(context);
  public readonly startSurfaceTessellation = this.startLineTessellation;
  public readonly startVolumeTessellation = this.startLineTessellation;

  public readonly tessellateLineCell = (cell: TessellationCell): void => this.replay(cell);
  public readonly tessellateSurfaceCell = this.tessellateLineCell;
  public readonly tessellateVolumeCell = this.tessellateLineCell;

  public readonly finishLineTessellation = (): void => this.record("Line");
  public readonly finishSurfaceTessellation = (): void => this.record("Surface");
  public readonly finishVolumeTessellation = (): void => this.record("Volume");

  private start(context: TessellationContext): void {
    this.context = context;
    this.unknown = [];
  }

  private replay(cell: TessellationCell): void {
    const pattern = this.patterns.get(keyOf(cell));
    if (pattern) this.context!.emit(cell, pattern);
    else this.unknown.push(cell);
  }

  private record(kind: Kind): void {
    const { inner, context, unknown } = this;
    [this.context, this.unknown] = [undefined, []];
    if (!context || unknown.length === 0) return;
    const emit = (cell: TessellationCell, pattern: Pattern): void => {
      context.emit(cell, pattern);
      this.patterns.set(keyOf(cell), pattern);
    };
    inner[`start${kind}Tessellation`]({ ...context, emit });
    for (const cell of unknown) inner[`tessellate${kind}Cell`](cell);
    inner[`finish${kind}Tessellation`]();
  }
}

function keyOf(cell: TessellationCell): string {
  const { piece, part } = cell as CellPart;
  return `${piece} ${part?.join("")}`;
}
