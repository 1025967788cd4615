package com.example.subject.http;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/** Lets {@link Routes} answer on a server that takes a body in pieces, and not through a stream. */
final class PushedBody extends OutputStream {
    private final Consumer<byte[]> pieces;

    private PushedBody(Consumer<byte[]> pieces) {
        this.pieces = pieces;
    }

    /** The head is a status and a content type. */
    static void answer(String path, BiConsumer<Integer, String> head, Consumer<byte[]> pieces) {
        try {
            Routes.answer(path, (status, type) -> {
                head.accept(status, type);
                return new PushedBody(pieces);
            });
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void write(int value) {
        pieces.accept(new byte[] {(byte) value});
    }

    @Override
    public void write(byte[] bytes, int offset, int length) {
        pieces.accept(Arrays.copyOfRange(bytes, offset, offset + length));
    }
}
