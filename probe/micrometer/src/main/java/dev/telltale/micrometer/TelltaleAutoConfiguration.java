package dev.telltale.micrometer;

import io.micrometer.observation.ObservationRegistry;
import jakarta.servlet.DispatcherType;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.Ordered;
import org.springframework.core.env.Environment;
import org.springframework.web.filter.ServerHttpObservationFilter;

/**
 * Shows a Spring Boot application's Observations in Telltale, and opens the socket if the property {@code
 * telltale.listen} says so. Boot finds this class by itself: its name is public only so that it can be excluded.
 */
@AutoConfiguration(
        afterName = {
            "org.springframework.boot.actuate.autoconfigure.observation.ObservationAutoConfiguration",
            "org.springframework.boot.micrometer.observation.autoconfigure.ObservationAutoConfiguration"
        })
@ConditionalOnClass(ObservationRegistry.class)
public final class TelltaleAutoConfiguration {
    TelltaleAutoConfiguration() {}

    /** A post-processor is made before all other beans, even lazy ones, so a console can see them start. */
    @Bean
    static SpringSettings telltaleSettings(Environment environment) {
        return SpringSettings.apply(environment);
    }

    /** A handler bean would not be enough: only Actuator registers those, and only with Boot's own registry. */
    @Bean
    @ConditionalOnMissingBean(TelltaleObservationHandler.class)
    static BeanPostProcessor telltaleObservationHandlerRegistrar() {
        return new BeanPostProcessor() {
            @Override
            public Object postProcessAfterInitialization(Object bean, String name) {
                if (bean instanceof ObservationRegistry registry && !registry.equals(ObservationRegistry.NOOP)) {
                    try {
                        registry.observationConfig().observationHandler(new TelltaleObservationHandler());
                    } catch (RuntimeException | LinkageError fault) {
                        TelltaleObservationHandler.FAULTS.report(fault);
                    }
                }
                return bean;
            }
        };
    }

    /** Without Actuator, Spring's instrumentation is there but has no registry to report to. */
    @Bean
    @ConditionalOnMissingBean
    @Conditional(SpringSettings.InUse.class)
    ObservationRegistry telltaleObservationRegistry() {
        return ObservationRegistry.create();
    }

    /**
     * Spring evaluates a nested class before the outer class's methods, so this condition does not see the registry
     * above.
     */
    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass({ServerHttpObservationFilter.class, FilterRegistrationBean.class})
    @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
    @ConditionalOnMissingBean(ObservationRegistry.class)
    @Conditional(SpringSettings.InUse.class)
    static class ServletWithoutActuator {
        @Bean
        FilterRegistrationBean<ServerHttpObservationFilter> telltaleObservationFilter(ObservationRegistry registry) {
            var filter = new FilterRegistrationBean<>(new ServerHttpObservationFilter(registry));
            filter.setDispatcherTypes(DispatcherType.REQUEST, DispatcherType.ASYNC);
            // Directly after the character encoding filter, and before any filter that could be slow.
            filter.setOrder(Ordered.HIGHEST_PRECEDENCE + 1);
            return filter;
        }
    }
}
