package dev.telltale.internal.agent.ready;

import dev.telltale.internal.agent.ready.apache.ApacheAsyncIntegration;
import dev.telltale.internal.agent.ready.apache.ApacheClientIntegration;
import dev.telltale.internal.agent.ready.async.AsyncIntegration;
import dev.telltale.internal.agent.ready.coroutines.CoroutinesIntegration;
import dev.telltale.internal.agent.ready.grpc.GrpcClientIntegration;
import dev.telltale.internal.agent.ready.grpc.GrpcServerIntegration;
import dev.telltale.internal.agent.ready.integration.Integration;
import dev.telltale.internal.agent.ready.jaxrs.JerseyIntegration;
import dev.telltale.internal.agent.ready.jaxrs.ResteasyIntegration;
import dev.telltale.internal.agent.ready.jdbc.Jdbc;
import dev.telltale.internal.agent.ready.jdkclient.JdkClientIntegration;
import dev.telltale.internal.agent.ready.jdkserver.JdkServerIntegration;
import dev.telltale.internal.agent.ready.jedis.JedisIntegration;
import dev.telltale.internal.agent.ready.jetty.JettyIntegration;
import dev.telltale.internal.agent.ready.junit.JUnitIntegration;
import dev.telltale.internal.agent.ready.junit.SpringTestIntegration;
import dev.telltale.internal.agent.ready.jvm.JvmIntegration;
import dev.telltale.internal.agent.ready.kafka.KafkaPolls;
import dev.telltale.internal.agent.ready.kafka.KafkaSends;
import dev.telltale.internal.agent.ready.lettuce.LettuceIntegration;
import dev.telltale.internal.agent.ready.logs.JulIntegration;
import dev.telltale.internal.agent.ready.logs.Log4jIntegration;
import dev.telltale.internal.agent.ready.logs.LogbackIntegration;
import dev.telltale.internal.agent.ready.netty.NettyServerIntegration;
import dev.telltale.internal.agent.ready.netty.NettyTasks;
import dev.telltale.internal.agent.ready.okhttp.OkHttpIntegration;
import dev.telltale.internal.agent.ready.r2dbc.R2dbcIntegration;
import dev.telltale.internal.agent.ready.reactor.ReactorIntegration;
import dev.telltale.internal.agent.ready.reactornetty.ReactorNettyClientIntegration;
import dev.telltale.internal.agent.ready.servlet.ServletIntegration;
import dev.telltale.internal.agent.ready.spring.SpringBeans;
import dev.telltale.internal.agent.ready.spring.SpringJobs;
import dev.telltale.internal.agent.ready.spring.SpringListeners;
import dev.telltale.internal.agent.ready.spring.SpringResponses;
import dev.telltale.internal.agent.ready.springmvc.SpringMvcIntegration;
import dev.telltale.internal.agent.ready.undertow.UndertowIntegration;
import dev.telltale.internal.agent.ready.urlconnection.UrlConnectionIntegration;
import dev.telltale.internal.agent.ready.vertx.VertxIntegration;
import dev.telltale.internal.agent.ready.webflux.WebFluxIntegration;
import java.util.List;

/** Every integration. The probe reports this list, and the front ends only display it. */
final class IntegrationCatalogue {
    static final List<Integration> ALL = List.of(
            ServletIntegration.INTEGRATION,
            SpringMvcIntegration.INTEGRATION,
            JdkServerIntegration.INTEGRATION,
            JettyIntegration.INTEGRATION,
            UndertowIntegration.INTEGRATION,
            JerseyIntegration.INTEGRATION,
            ResteasyIntegration.INTEGRATION,
            GrpcServerIntegration.INTEGRATION,
            NettyServerIntegration.INTEGRATION,
            WebFluxIntegration.INTEGRATION,
            VertxIntegration.INTEGRATION,
            Jdbc.INTEGRATION,
            R2dbcIntegration.INTEGRATION,
            JdkClientIntegration.INTEGRATION,
            UrlConnectionIntegration.INTEGRATION,
            OkHttpIntegration.INTEGRATION,
            ApacheClientIntegration.INTEGRATION,
            ApacheAsyncIntegration.INTEGRATION,
            ReactorNettyClientIntegration.INTEGRATION,
            GrpcClientIntegration.INTEGRATION,
            JedisIntegration.INTEGRATION,
            SpringBeans.INTEGRATION,
            LettuceIntegration.INTEGRATION,
            KafkaSends.INTEGRATION,
            KafkaPolls.INTEGRATION,
            SpringJobs.INTEGRATION,
            SpringListeners.KAFKA,
            SpringListeners.JMS,
            SpringListeners.RABBIT,
            SpringResponses.VIEWS,
            SpringResponses.JSON,
            JUnitIntegration.INTEGRATION,
            SpringTestIntegration.INTEGRATION,
            LogbackIntegration.INTEGRATION,
            Log4jIntegration.INTEGRATION,
            JulIntegration.INTEGRATION,
            AsyncIntegration.INTEGRATION,
            ReactorIntegration.INTEGRATION,
            NettyTasks.INTEGRATION,
            CoroutinesIntegration.INTEGRATION,
            JvmIntegration.INTEGRATION);

    private IntegrationCatalogue() {}
}
