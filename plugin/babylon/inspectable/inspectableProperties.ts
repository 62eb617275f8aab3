import type { IInspectable, InspectableType } from "@babylonjs/core/Misc/iInspectable.js";
import type { Scene } from "@babylonjs/core/scene.pure.js";
import {
  type CurvedController,
  GetCurvedController,
  OnControllerCreatedObservable,
} from "../controller/curvedController.js";
import { controlOf, type CurvedControl, GetCurvedControls } from "./curvedControls.js";

/** The members of Babylon's `InspectableType` that are used here. */
const [CHECKBOX, SLIDER, OPTIONS] = [0, 1, 7] as InspectableType[];

/** The Inspector binds to properties of the mesh. Cloning leaves out those whose names start with an underscore. */
const PREFIX = "_curved ";
/** Cloning turns a plain entry into null, on which the Inspector fails. Ours turn into this, for which it draws nothing. */
const BLANK: Entry = { label: "", propertyName: PREFIX, type: -1 as InspectableType, clone: () => BLANK };

interface Entry extends IInspectable {
  clone(): Entry;
}

interface Accessors {
  get(): unknown;
  set(value: unknown): void;
}

const coveredScenes = new WeakSet<Scene>();
let registered = false;

/** Gives curved meshes their main controls in a plain `ShowInspector(scene)`, under "Custom". */
export function RegisterInspectableProperties(): void {
  if (!registered) OnControllerCreatedObservable.add(makeInspectable);
  registered = true;
}

/** For as long as the scene's Inspector has the full sections, which would repeat them. */
export function hideInspectableProperties(scene: Scene): { dispose(): void } {
  coveredScenes.add(scene);
  return { dispose: () => void coveredScenes.delete(scene) };
}

/** The list is made when it is read, so a mesh that is never inspected pays nothing. The user's own entries stay in it. */
function makeInspectable({ mesh }: CurvedController): void {
  let list: IInspectable[] = mesh.inspectableCustomProperties ?? [];
  Object.defineProperty(mesh, "inspectableCustomProperties", {
    configurable: true,
    set: (given: IInspectable[] | undefined) => void (list = given ?? []),
    get() {
      const controller = coveredScenes.has(mesh.getScene()) ? undefined : GetCurvedController(mesh);
      const controls = controller ? GetCurvedControls(controller).filter(({ main }) => main) : [];
      const others = list.filter((entry) => entry && !entry.propertyName?.startsWith(PREFIX));
      list.splice(0, list.length, ...controls.flatMap((control) => entriesOf(controller!, control)), ...others);
      return list;
    },
  });
}

function entriesOf(controller: CurvedController, control: CurvedControl): Entry[] {
  const { name, label, unset } = control;
  const now = <Control>(): Control => controlOf(controller, name, controller.describe(name)) as Control;
  const entry = <Value>(
    key: string,
    shown: Omit<IInspectable, "propertyName">,
    get: () => Value,
    set: (value: Value) => void,
  ): Entry => {
    bind(controller, PREFIX + key, get, set);
    return { ...shown, propertyName: PREFIX + key, clone: BLANK.clone };
  };

  if (control.type === "switch") {
    return [entry(name, { label, type: CHECKBOX }, () => now<typeof control>().value, control.set)];
  }
  if (control.type === "choice") {
    const options = control.entries.map(({ key, label }) => ({ value: key, label }));
    return [entry(name, { label, type: OPTIONS, options }, () => now<typeof control>().value, control.set)];
  }
  if (control.type !== "number" || !control.slider) return [];
  const { min, max, step, logarithmic, valueAt } = control.slider;
  const position = (): number => now<typeof control>().slider?.position ?? min;
  const slider = { label: logarithmic ? `${label} (log₁₀)` : label, type: SLIDER, min, max, step };
  const entries = [entry(name, slider, position, (moved) => control.set(valueAt(moved)))];
  if (unset) {
    const isUnset = (): boolean => now<typeof control>().value === undefined;
    const setUnset = (on: boolean): void => control.set(on ? undefined : valueAt(position()));
    entries.push(entry(`${name} unset`, { label: `${label}: ${unset}`, type: CHECKBOX }, isUnset, setUnset));
  }
  return entries;
}

/** Each property's accessors, which are renewed whenever the list is read. */
const bindings = new WeakMap<CurvedController, Map<string, Accessors>>();

function bind<Value>(controller: CurvedController, key: string, get: () => Value, set: (value: Value) => void): void {
  const { mesh } = controller;
  const own = bindings.get(controller) ?? new Map<string, Accessors>();
  const known = own.has(key);
  bindings.set(controller, own.set(key, { get, set }));
  if (known) return;

  let announcing = false;
  // The Inspector hears of a change by wrapping the setter, so the property is configurable and is set after each one.
  Object.defineProperty(mesh, key, {
    configurable: true,
    get: () => own.get(key)!.get(),
    set: (value: Value) => announcing || own.get(key)!.set(value),
  });
  controller.onChangedObservable.add(() => {
    announcing = true;
    Reflect.set(mesh, key, undefined);
    announcing = false;
  });
}
