// Serves requests, which fail. After a line on standard input, it sends their spans and log records as JSON.
const { trace, SpanStatusCode } = require('@opentelemetry/api');
const { NodeTracerProvider, BatchSpanProcessor } = require('@opentelemetry/sdk-trace-node');
const { LoggerProvider, BatchLogRecordProcessor } = require('@opentelemetry/sdk-logs');
const { OTLPTraceExporter } = require('@opentelemetry/exporter-trace-otlp-http');
const { OTLPLogExporter } = require('@opentelemetry/exporter-logs-otlp-http');
const { HttpInstrumentation } = require('@opentelemetry/instrumentation-http');
const { resourceFromAttributes } = require('@opentelemetry/resources');

const resource = resourceFromAttributes({ 'service.name': 'prices' });
const later = { scheduledDelayMillis: 600000 };
const traces = new NodeTracerProvider({ resource, spanProcessors: [new BatchSpanProcessor(new OTLPTraceExporter(), later)] });
traces.register();
const logs = new LoggerProvider({ resource, processors: [new BatchLogRecordProcessor({ ...later, exporter: new OTLPLogExporter() })] });
new HttpInstrumentation({ ignoreOutgoingRequestHook: () => true });

const server = require('http').createServer((request, response) => {
  trace.getTracer('prices').startActiveSpan('look up price', span => {
    logs.getLogger('prices').emit({ severityNumber: 17, body: 'No such price' });
    span.recordException(new RangeError('No price 7'));
    span.setStatus({ code: SpanStatusCode.ERROR });
    span.end();
  });
  response.writeHead(500).end();
});
process.stdin.once('data', async () => {
  await Promise.all([traces.shutdown(), logs.shutdown()]);
  process.exit(0);
});
server.listen(0, '127.0.0.1', () => console.log('port ' + server.address().port));
