/** The parts of an API Gateway event that these handlers read. */
export interface HttpEvent {
  readonly pathParameters?: Record<string, string | undefined>;
  readonly queryStringParameters?: Record<string, string | undefined>;
  readonly headers?: Record<string, string | undefined>;
  readonly body?: string;
}

export interface HttpResponse {
  readonly statusCode: number;
  readonly body: string;
}

export type Handler = (event: HttpEvent) => Promise<HttpResponse>;

export const respond = (statusCode: number, body: unknown): HttpResponse => ({
  statusCode,
  body: JSON.stringify(body),
});

/** The body, if it is a JSON object. */
export function jsonBody({ body = '' }: HttpEvent): Record<string, unknown> | undefined {
  try {
    const parsed: unknown = JSON.parse(body);
    return typeof parsed === 'object' && parsed && !Array.isArray(parsed) ? { ...parsed } : undefined;
  } catch {
    return undefined;
  }
}
