import { Animation } from "@babylonjs/core/Animations/animation.pure.js";
import { AnimationGroup } from "@babylonjs/core/Animations/animationGroup.pure.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.pure.js";
import { CurvedError } from "../../../core/curvedError.js";
import { timesOf } from "../../../core/mesh/field.js";
import { GetCurvedController } from "../../controller/curvedController.js";
import { GetCellDisplay } from "./cellDisplay.js";

export interface StepAnimationOptions {
  /** How long all the steps take. Time runs evenly if their times rise; else each step takes as long. 4 by default. */
  seconds?: number;
}

const FRAMES_PER_SECOND = 60;

/** An animation group that plays a curved mesh's steps, with fields blended between them. It goes with the mesh. */
export function CreateStepAnimation(mesh: Mesh, { seconds = 4 }: StepAnimationOptions = {}): AnimationGroup {
  const [controller, source] = [GetCurvedController(mesh), GetCellDisplay(mesh)?.source];
  if (!controller || !source)
    throw new CurvedError("invalid-argument", `"${mesh.name}" shows no cells. Give a mesh from CreateCurvedMesh.`);
  if (!(seconds > 0))
    throw new CurvedError("invalid-argument", `The animation takes ${seconds} s. Give a time above zero.`);
  const own = timesOf(source);
  const times = own.every((time, step) => step === 0 || time > own[step - 1]) ? own : [...own.keys()];
  const frames = (seconds * FRAMES_PER_SECOND) / (times[times.length - 1] - times[0] || 1);
  const animation = new Animation("step", "step", FRAMES_PER_SECOND, Animation.ANIMATIONTYPE_FLOAT);
  animation.setKeys(times.map((time, step) => ({ frame: (time - times[0]) * frames, value: step })));
  const target = {
    name: mesh.name,
    get step(): number {
      return controller.options.step as number;
    },
    set step(step: number) {
      controller.update({ step: Math.min(times.length - 1, Math.max(0, step)) });
    },
  };
  const group = new AnimationGroup(`${mesh.name} steps`, mesh.getScene());
  group.addTargetedAnimation(animation, target);
  mesh.onDisposeObservable.addOnce(() => group.dispose());
  return group;
}
