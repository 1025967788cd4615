package com.example.subject.http;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.nio.NioEventLoopGroup;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.handler.codec.http.DefaultHttpContent;
import io.netty.handler.codec.http.DefaultHttpResponse;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.HttpObjectAggregator;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.LastHttpContent;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;

/** {@link Routes} on Netty itself. {@code /later} answers from a timer of the event loop, and {@code /never} does not. */
public final class NettyServer implements Callable<Integer> {
    @Override
    @SuppressWarnings("deprecation") // Netty 4.1 has no other event loop group.
    public Integer call() throws InterruptedException {
        Channel server = new ServerBootstrap()
                .group(new NioEventLoopGroup(1))
                .channel(NioServerSocketChannel.class)
                .childHandler(new ChannelInitializer<>() {
                    @Override
                    protected void initChannel(Channel channel) {
                        channel.pipeline()
                                .addLast(new HttpServerCodec(), new HttpObjectAggregator(1_000), new Answers());
                    }
                })
                .bind(InetAddress.getLoopbackAddress(), 0)
                .sync()
                .channel();
        return ((InetSocketAddress) server.localAddress()).getPort();
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The tests read the responses.
    private static final class Answers extends SimpleChannelInboundHandler<FullHttpRequest> {
        @Override
        protected void channelRead0(ChannelHandlerContext context, FullHttpRequest request) {
            String path = request.uri();
            if (path.equals("/events")) {
                new Thread(() -> answer(context, path)).start();
            } else if (path.startsWith("/later")) {
                context.executor()
                        .schedule(() -> answer(context, "/items"), Routes.PAUSE_MILLIS, TimeUnit.MILLISECONDS);
            } else if (!path.equals("/never")) {
                answer(context, path);
            }
        }

        @Override
        public void exceptionCaught(ChannelHandlerContext context, Throwable error) {
            answer(context, "/status/500");
        }

        private static void answer(ChannelHandlerContext context, String path) {
            PushedBody.answer(
                    path,
                    (status, type) -> {
                        HttpResponse head =
                                new DefaultHttpResponse(HttpVersion.HTTP_1_1, HttpResponseStatus.valueOf(status));
                        HttpUtil.setTransferEncodingChunked(head, true);
                        head.headers().set("Content-Type", type);
                        context.write(head);
                    },
                    bytes -> context.writeAndFlush(new DefaultHttpContent(Unpooled.wrappedBuffer(bytes))));
            context.writeAndFlush(LastHttpContent.EMPTY_LAST_CONTENT);
        }
    }
}
