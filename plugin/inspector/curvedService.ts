import type { Mesh } from "@babylonjs/core/Meshes/mesh.pure.js";
import { Observable } from "@babylonjs/core/Misc/observable.pure.js";
import type { Scene } from "@babylonjs/core/scene.pure.js";
import {
  type IPropertiesService,
  type ISceneExplorerService,
  type ISelectionService,
  PropertiesServiceIdentity,
  SceneExplorerServiceIdentity,
  SelectionServiceIdentity,
} from "@babylonjs/inspector";
import { createElement, type ReactNode } from "react";
import {
  type CurvedController,
  GetCurvedController,
  GetCurvedControllers,
  OnControllerCreatedObservable,
} from "../babylon/controller/curvedController.js";
import { groupsOf } from "../babylon/inspectable/curvedControls.js";
import { hideInspectableProperties } from "../babylon/inspectable/inspectableProperties.js";
import { OptionSection } from "./optionSection.js";
import { StatusSection } from "./statusSection.js";

/** An entry of `ShowInspector`'s `serviceDefinitions`. */
export interface InspectorService {
  friendlyName: string;
  consumes: symbol[];
  factory(...services: never[]): { dispose(): void };
}

interface Disposable {
  dispose(): void;
}

/** Babylon's own sections are numbered from 0, and ours come before them. */
const FIRST_ORDER = -1000;

/** Our sections as a service, for those who call `ShowInspector` themselves. */
export function CreateCurvedInspectorService(scene: Scene): InspectorService {
  return {
    friendlyName: "Curved surfaces",
    consumes: [PropertiesServiceIdentity, SceneExplorerServiceIdentity, SelectionServiceIdentity],
    factory(properties: IPropertiesService, explorer: ISceneExplorerService, selection: ISelectionService) {
      const sections = new Sections(properties);
      const added = new Observable<Mesh>();
      const controllers = GetCurvedControllers(scene);
      for (const controller of controllers) sections.addGroupsOf(controller);
      const observer = OnControllerCreatedObservable.add((controller) => {
        if (controller.mesh.getScene() !== scene) return;
        sections.addGroupsOf(controller);
        added.notifyObservers(controller.mesh);
      });
      const parts = [sections, addList(explorer, scene, added), hideInspectableProperties(scene)];
      if (controllers.length > 0) selection.selectedEntity = controllers[0].mesh;
      return {
        dispose() {
          observer.remove();
          for (const part of parts) part.dispose();
        },
      };
    },
  };
}

function addList(explorer: ISceneExplorerService, scene: Scene, added: Observable<Mesh>): Disposable {
  return explorer.addSection<object>({
    displayName: "Curved surfaces",
    order: FIRST_ORDER,
    getRootEntities: () => GetCurvedControllers(scene).map(({ mesh }) => mesh),
    getEntityDisplayInfo: (mesh) => ({
      get name() {
        return (mesh as Mesh).name;
      },
    }),
    getEntityAddedObservables: () => [added, scene.onNewMeshAddedObservable],
    getEntityRemovedObservables: () => [scene.onMeshRemovedObservable],
  });
}

/** The sections of the properties pane: a mesh's status, then one for each group of options that its kind has. */
class Sections {
  private readonly groups = new Set<string>();
  private readonly registrations: Disposable[] = [];

  public constructor(private readonly properties: IPropertiesService) {
    this.add("Curved surface", StatusSection, () => true);
  }

  public addGroupsOf({ kind }: CurvedController): void {
    for (const group of groupsOf(kind).filter((name) => !this.groups.has(name))) {
      this.groups.add(group);
      const section = ({ controller }: SectionProps): ReactNode => createElement(OptionSection, { controller, group });
      this.add(`Curved: ${group}`, section, (controller) => groupsOf(controller.kind).includes(group));
    }
  }

  public dispose(): void {
    for (const registration of this.registrations.splice(0)) registration.dispose();
  }

  private add(
    title: string,
    section: (props: SectionProps) => ReactNode,
    suits: (controller: CurvedController) => boolean,
  ): void {
    const predicate = (entity: unknown): entity is object => {
      const controller = controllerOf(entity);
      return controller !== undefined && suits(controller);
    };
    const component = ({ context }: { context: object }): ReactNode => {
      const controller = controllerOf(context);
      return controller && createElement(section, { controller, key: controller.mesh.uniqueId });
    };
    this.registrations.push(
      this.properties.addSection({ identity: title, order: FIRST_ORDER + this.groups.size }),
      this.properties.addSectionContent({ key: title, predicate, content: [{ section: title, component }] }),
    );
  }
}

interface SectionProps {
  controller: CurvedController;
}

/** An instance shows its source's controls. */
function controllerOf(entity: unknown): CurvedController | undefined {
  return GetCurvedController((entity as { sourceMesh?: Mesh } | null)?.sourceMesh ?? (entity as Mesh));
}
