// The library declares no types for its entry point.
declare module 'bpmn-moddle' {
  export class BpmnModdle {
    create(type: string, properties?: object): object;
    fromXML(xml: string): Promise<{ rootElement: unknown; warnings: { message: string }[] }>;
    toXML(root: object, options: { format: boolean }): Promise<{ xml: string }>;
  }
}
