package com.example.subject;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.Semaphore;
import org.apache.activemq.ActiveMQConnectionFactory;
import org.springframework.amqp.core.Message;
import org.springframework.amqp.core.MessageListener;
import org.springframework.amqp.core.MessageProperties;
import org.springframework.amqp.rabbit.listener.SimpleMessageListenerContainer;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.jms.annotation.EnableJms;
import org.springframework.jms.annotation.JmsListener;
import org.springframework.jms.config.DefaultJmsListenerContainerFactory;
import org.springframework.jms.core.JmsTemplate;
import org.springframework.scheduling.annotation.EnableScheduling;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.scheduling.config.ScheduledTaskHolder;
import org.springframework.stereotype.Controller;
import org.springframework.stereotype.Service;
import org.springframework.test.web.servlet.MockMvc;
import org.springframework.test.web.servlet.request.MockMvcRequestBuilders;
import org.springframework.test.web.servlet.setup.MockMvcBuilders;
import org.springframework.web.bind.WebDataBinder;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.InitBinder;
import org.springframework.web.bind.annotation.ModelAttribute;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseBody;

/** A scheduled job, listeners and a controller, all made before the agent comes. */
public final class SpringWork {
    private static final ActiveMQConnectionFactory JMS =
            new ActiveMQConnectionFactory("vm://broker?broker.persistent=false&broker.useJmx=false");
    private static final Semaphore RECEIVED = new Semaphore(0);

    private static AnnotationConfigApplicationContext beans;
    private static MockMvc web;

    @Configuration(proxyBeanMethods = false)
    @EnableScheduling
    @EnableJms
    static class Wiring {
        @Bean
        DefaultJmsListenerContainerFactory jmsListenerContainerFactory() {
            DefaultJmsListenerContainerFactory factory = new DefaultJmsListenerContainerFactory();
            factory.setConnectionFactory(JMS);
            return factory;
        }
    }

    @Service
    public static class Jobs implements DisposableBean {
        private int count;

        @Scheduled(initialDelay = 3_600_000, fixedDelay = 3_600_000)
        public void sweep() throws IOException {
            throw new IOException("disk full");
        }

        @JmsListener(destination = "orders")
        public void receive(String text) {
            if (text.equals("bad")) {
                throw new IllegalStateException("cannot handle it");
            }
            RECEIVED.release();
        }

        public int getCount() {
            return count;
        }

        public void setCount(int count) {
            this.count = count;
        }

        public int getTotal() {
            return count * 2;
        }

        @Override
        public void destroy() {
            count++;
        }
    }

    @Controller
    public static class Pages {
        private final List<Integer> numbers = List.of(1, 2);

        @InitBinder
        public void bind(WebDataBinder binder) {
            binder.setDisallowedFields("id");
        }

        @ModelAttribute("title")
        public String title() {
            return "Orders";
        }

        @GetMapping("/page")
        public String page(@RequestParam(name = "size", defaultValue = "1") int size) {
            Jobs jobs = beans.getBean(Jobs.class);
            jobs.setCount(jobs.getCount() + jobs.getTotal());
            jobs.destroy();
            return "orders/list";
        }

        @GetMapping("/json")
        @ResponseBody
        public List<Integer> json() {
            return numbers;
        }

        @GetMapping("/away")
        public String away() {
            return "redirect:/page?token=hunter2";
        }
    }

    /** Stands in for the broker, by handing the container a message as its consumer does. */
    private static final class RabbitContainer extends SimpleMessageListenerContainer {
        void deliver(Message message) {
            invokeListener(null, message);
        }
    }

    public static void open() throws Exception {
        beans = new AnnotationConfigApplicationContext(Wiring.class, Jobs.class);
        web = MockMvcBuilders.standaloneSetup(new Pages())
                .setViewResolvers((name, locale) -> (model, request, response) -> response.getWriter().print("rendered"))
                .build();
        get("/json");
    }

    /** Runs what Spring has given to the scheduler. */
    public static void runJob() {
        beans.getBean(ScheduledTaskHolder.class).getScheduledTasks().forEach(task -> task.getTask().getRunnable().run());
    }

    public static void sendJms() {
        new JmsTemplate(JMS).convertAndSend("orders", "good");
        RECEIVED.acquireUninterruptibly();
    }

    public static void deliverRabbit() {
        RabbitContainer container = new RabbitContainer();
        container.setMessageListener((MessageListener) message -> beans.getBean(Jobs.class).receive("bad"));
        MessageProperties properties = new MessageProperties();
        properties.setConsumerQueue("invoices");
        container.deliver(new Message(new byte[0], properties));
    }

    public static String get(String path) throws Exception {
        return web.perform(MockMvcRequestBuilders.get(path)).andReturn().getResponse().getContentAsString();
    }
}
