/** What was done to a face, from the mildest to the last resort. */
export const REPAIR_ACTIONS = ["normal", "parameters", "flip", "subdivision", "corner", "crease"] as const;
export type RepairAction = (typeof REPAIR_ACTIONS)[number];

export type RepairReason =
  /** A vertex normal is zero, or points behind the face. */
  | "bad-normal"
  | "no-area"
  | "non-manifold"
  /** A crease ends in the middle of a smooth region. */
  | "crease-end"
  /** No apex lies above all the tangent planes. */
  | "no-apex"
  /** An edge tetrahedron is turned inside out. */
  | "folded-hull"
  /** The coefficients' signs allow a second sheet. */
  | "several-sheets"
  /** The two sides of a crease do not meet near its edge, or a border strays from its edge. */
  | "stray-curve"
  /** The patches could not be covered with triangles that all face outwards. */
  | "folded-surface";

export interface Repair {
  /** A face of the input. */
  face: number;
  action: RepairAction;
  reason: RepairReason;
}

export interface RepairReport {
  /** In the order of the faces. A face appears once for each action and reason. */
  repairs: Repair[];
  /** How often the mesh was changed and tested again. */
  rounds: number;
  /** What was dropped or mended in the input, and what reading it skipped. */
  warnings: string[];
}

/** A face of the repaired mesh that fails a test, and the half-edge where it does, if the test is of an edge. */
export interface Failure {
  face: number;
  reason: RepairReason;
  halfEdge?: number;
}

/** Collects repairs without repeats. */
export class RepairLog {
  public constructor(private readonly entries = new Map<string, Repair>()) {}

  public copy(more: Repair[] = []): RepairLog {
    const copy = new RepairLog(new Map(this.entries));
    for (const { face, action, reason } of more) copy.add(face, action, reason);
    return copy;
  }

  public add(face: number, action: RepairAction, reason: RepairReason): void {
    this.entries.set(`${face} ${action} ${reason}`, { face, action, reason });
  }

  public list(): Repair[] {
    return [...this.entries.values()].sort((a, b) => a.face - b.face);
  }
}
