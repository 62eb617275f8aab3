// The Inspector exports these, with types from a package that it does not install. This is the part of them that we use.
// No published type may name anything that is declared here.

declare module "@babylonjs/shared-ui-components/modularTool/modularity/serviceDefinition.js" {
  export interface IService<Identity extends symbol> {
    readonly identity?: Identity;
  }
  export interface ServiceDefinition<Produces extends unknown[], Consumes extends unknown[]> {
    friendlyName: string;
    consumes: symbol[];
    factory(...services: Consumes): Produces[number];
  }
}

declare module "@babylonjs/shared-ui-components/modularTool/components/extensibleAccordion.js" {
  import type { ComponentType } from "react";

  export interface DynamicAccordionSection {
    identity: string;
    order?: number;
    collapseByDefault?: boolean;
  }
  export interface DynamicAccordionSectionContent<Context> {
    key: string;
    section: string;
    order?: number;
    component: ComponentType<{ context: Context }>;
  }
}

declare module "@babylonjs/shared-ui-components/fluent/hoc/propertyLines/propertyLine.js" {
  import type { Color3 } from "@babylonjs/core/Maths/math.color.pure.js";
  import type { FunctionComponent, ReactNode } from "react";

  interface Line {
    label: string;
    /** Unique in its section. By default the label. */
    uniqueId?: string;
    description?: string;
    children?: ReactNode;
  }
  interface Input<Value> {
    value: Value;
    onChange(value: Value): void;
  }

  export const PropertyLine: FunctionComponent<Line>;
  export const TextPropertyLine: FunctionComponent<Line & { value: string; title?: string }>;
  export const SwitchPropertyLine: FunctionComponent<Line & Input<boolean>>;
  export const Color3PropertyLine: FunctionComponent<Line & Input<Color3>>;
  export const StringDropdownPropertyLine: FunctionComponent<
    Line & Input<string> & { options: { label: string; value: string }[] }
  >;
  export const Slider: FunctionComponent<Input<number> & { min: number; max: number; step: number }>;
  export const TextInput: FunctionComponent<
    Input<string> & { validateOnlyOnBlur: boolean; placeholder?: string; "aria-label": string }
  >;
  export const ButtonLine: FunctionComponent<{ label: string; onClick(): void }>;
  export const MessageBar: FunctionComponent<{ message: string; intent: "info" | "warning" | "error" }>;
  export function useToast(): { showToast(message: string): void };
}
