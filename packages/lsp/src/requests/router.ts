import {
  type CancellationToken,
  type ClientCapabilities,
  type Connection,
  ErrorCodes,
  LSPErrorCodes,
  type ProtocolRequestType,
  ResponseError,
  type TextDocumentIdentifier,
} from "vscode-languageserver/node";
import type { TaskQueue } from "../task-queue.ts";
import type { Projects } from "../workspace/projects.ts";
import { DocumentView } from "./views.ts";

type Request<Params, Result> = ProtocolRequestType<Params, Result, unknown, unknown, unknown>;

/** Queues each request. A request that throws gets an error response, and the server goes on. */
export class Router {
  constructor(
    readonly connection: Connection,
    readonly projects: Projects,
    private readonly queue: TaskQueue,
    readonly client: ClientCapabilities,
  ) {}

  on<Params, Result>(
    request: Request<Params, Result>,
    answer: (params: Params) => NoInfer<Result> | Promise<NoInfer<Result>>,
  ): void {
    this.connection.onRequest<unknown, unknown>(
      request.method,
      (params: Params, token: CancellationToken) =>
        this.queue.run(async () => {
          if (token.isCancellationRequested) {
            return new ResponseError(LSPErrorCodes.RequestCancelled, "The request was cancelled.");
          }
          try {
            return await answer(params);
          } catch (error) {
            if (error instanceof ResponseError) return error;
            return new ResponseError(ErrorCodes.InternalError, this.queue.report(error));
          }
        }),
    );
  }

  /** The answer is null for a document that is no module, such as a manifest or a deleted file. */
  onDocument<Params extends { textDocument: TextDocumentIdentifier }, Result>(
    request: Request<Params, Result | null>,
    answer: (view: DocumentView, params: Params) => NoInfer<Result> | null,
  ): void {
    this.on(request, async (params) => {
      const uri: unknown = params?.textDocument?.uri;
      if (typeof uri !== "string") {
        throw new ResponseError(ErrorCodes.InvalidParams, "The request names no document.");
      }
      const { project, path } = await this.projects.find(uri);
      const module = project.workspace.moduleAt(path);
      const document = module === null ? null : project.workspace.contentOf(module);
      if (module === null || !document) return null;
      return answer(new DocumentView(this.projects, project, { uri, module, document }), params);
    });
  }
}
