export { query, run } from "./library.js";
export type { RunOptions } from "./options/run-options.js";
export type {
  Audit,
  AuditedStep,
  Coverage,
  ExchangeReport,
  FailureReport,
  FileReport,
  ForeignFormat,
  GateReport,
  MendedStep,
  Mending,
  OperationCoverage,
  ProblemReport,
  RedirectReport,
  Report,
  RequestReport,
  ResponseReport,
  RunResult,
  StepReport,
  StepStatus,
  Summary,
} from "./report/results.js";
