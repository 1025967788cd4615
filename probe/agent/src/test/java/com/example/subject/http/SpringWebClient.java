package com.example.subject.http;

import java.io.InputStream;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.core.io.buffer.DataBufferUtils;
import org.springframework.http.HttpMethod;
import org.springframework.http.ResponseEntity;
import org.springframework.http.client.reactive.ReactorClientHttpConnector;
import org.springframework.web.reactive.function.client.WebClient;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.netty.http.client.HttpClient;
import reactor.netty.resources.ConnectionProvider;

/** Spring's {@code WebClient} on Reactor Netty. */
public final class SpringWebClient extends Client {
    private final WebClient client = WebClient.builder()
            .clientConnector(new ReactorClientHttpConnector(HttpClient.create(ConnectionProvider.create("test"))
                    .followRedirect(true)
                    .bindAddress(SpringWebClient::localAddress)))
            .build();

    /** Reactor Netty asks no proxy selector. It does call this while it sends. */
    private static InetSocketAddress localAddress() {
        new Direct().select(URI.create("http://127.0.0.1"));
        return new InetSocketAddress("127.0.0.1", 0);
    }

    @Override
    Reply open(String address, boolean post, String traceparent) {
        ResponseEntity<Flux<DataBuffer>> response = client.method(post ? HttpMethod.POST : HttpMethod.GET)
                .uri(URI.create(address))
                .headers(headers -> {
                    if (traceparent != null) {
                        headers.set("traceparent", traceparent);
                    }
                })
                .retrieve()
                .onStatus(status -> true, error -> Mono.empty())
                .toEntityFlux(DataBuffer.class)
                .block();
        return new Reply(response.getStatusCode().value(), new LazyBody(response.getBody()));
    }

    /** Subscribes at the first read, and cancels when it is closed. */
    private static final class LazyBody extends InputStream {
        private final Flux<DataBuffer> pieces;
        private Stream<Integer> stream = Stream.empty();
        private Iterator<Integer> bytes;

        LazyBody(Flux<DataBuffer> pieces) {
            this.pieces = pieces;
        }

        @Override
        public int read() {
            if (bytes == null) {
                stream = pieces.concatMapIterable(LazyBody::bytesOf).toStream();
                bytes = stream.iterator();
            }
            return bytes.hasNext() ? bytes.next() : -1;
        }

        @Override
        public int read(byte[] into, int offset, int length) {
            int next = length == 0 ? 0 : read();
            if (length > 0 && next >= 0) {
                into[offset] = (byte) next;
            }
            return next < 0 ? -1 : Math.min(1, length);
        }

        @Override
        public void close() {
            stream.close();
        }

        private static List<Integer> bytesOf(DataBuffer piece) {
            List<Integer> values = new ArrayList<>();
            while (piece.readableByteCount() > 0) {
                values.add(Byte.toUnsignedInt(piece.read()));
            }
            DataBufferUtils.release(piece);
            return values;
        }
    }
}
