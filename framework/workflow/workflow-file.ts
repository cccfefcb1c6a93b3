export interface WorkflowFile {
  readonly name: string;
}
