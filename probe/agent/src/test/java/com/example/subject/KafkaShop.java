package com.example.subject;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.springframework.kafka.core.DefaultKafkaConsumerFactory;
import org.springframework.kafka.listener.BatchMessageListener;
import org.springframework.kafka.listener.ContainerProperties;
import org.springframework.kafka.listener.DefaultErrorHandler;
import org.springframework.kafka.listener.KafkaMessageListenerContainer;
import org.springframework.kafka.listener.MessageListener;
import org.springframework.kafka.support.TopicPartitionOffset;
import org.springframework.util.backoff.FixedBackOff;

/** A producer, a plain poll loop and two of Spring's listeners, all running before the agent comes. */
public final class KafkaShop {
    private static final BlockingQueue<String> HANDLED = new LinkedBlockingQueue<>();
    private static final Semaphore GATE = new Semaphore(0);

    private static KafkaProducer<String, String> producer;
    private static String address;
    private static String prefix;

    private KafkaShop() {}

    /** Takes the broker's address, and a prefix for the topics. */
    public static void open(String line) throws Exception {
        address = line.split(" ", 2)[0];
        prefix = line.split(" ", 2)[1];
        producer = new KafkaProducer<>(
                Map.of(
                        "bootstrap.servers",
                        address,
                        "linger.ms",
                        60,
                        "max.request.size",
                        10_000,
                        "retry.backoff.ms",
                        20),
                new StringSerializer(),
                new StringSerializer());
        for (String topic : List.of("plain", "single", "batch", "once")) {
            producer.send(new ProducerRecord<>(prefix + topic, "first")).get();
        }
        KafkaConsumer<String, String> consumer = consumer("plain");
        Thread loop = new Thread(() -> {
            while (true) {
                consumer.poll(Duration.ofMillis(50)).forEach(KafkaShop::handle);
            }
        });
        loop.setDaemon(true);
        loop.start();
        listen("single", (MessageListener<String, String>) KafkaShop::handle);
        listen("batch", (BatchMessageListener<String, String>) records -> records.forEach(KafkaShop::handle));
        for (int i = 0; i < 3; i++) {
            HANDLED.take();
        }
    }

    /** Takes a topic and a value. Returns the names of the headers that the consumer saw. */
    public static String order(String line) throws Exception {
        String[] words = line.split(" ", 2);
        CountDownLatch acknowledged = new CountDownLatch(1);
        producer.send(
                        new ProducerRecord<>(prefix + words[0], Database.SECRET, words[1]),
                        (sent, error) -> acknowledged.countDown())
                .get();
        acknowledged.await();
        return HANDLED.take();
    }

    public static void orderTooMuch() throws Exception {
        producer.send(new ProducerRecord<>(prefix + "plain", Database.SECRET.repeat(2_000)))
                .get();
    }

    /** Polls until it gets records, and never again. */
    public static void pollOnce() {
        KafkaConsumer<String, String> consumer = consumer("once");
        ConsumerRecords<String, String> records;
        do {
            records = consumer.poll(Duration.ofMillis(50));
        } while (records.isEmpty());
        records.forEach(KafkaShop::handle);
        HANDLED.clear();
    }

    /** Returns once each consumer has begun a new poll. One that began before the weaving has no hook. */
    public static void settle() throws Exception {
        for (String topic : List.of("plain", "single", "batch")) {
            order(topic + " settle");
        }
    }

    public static void release() {
        GATE.release();
    }

    static void handle(ConsumerRecord<String, String> record) {
        List<String> headers = new ArrayList<>();
        record.headers().forEach(header -> headers.add(header.key()));
        HANDLED.add(headers.toString());
        if (record.value().equals("bad")) {
            throw new IllegalStateException("cannot handle it");
        } else if (record.value().equals("block")) {
            GATE.acquireUninterruptibly();
        }
    }

    private static Map<String, Object> consumerSettings() {
        return Map.of("bootstrap.servers", address, "auto.offset.reset", "earliest", "fetch.max.wait.ms", 50);
    }

    private static KafkaConsumer<String, String> consumer(String topic) {
        KafkaConsumer<String, String> consumer =
                new KafkaConsumer<>(consumerSettings(), new StringDeserializer(), new StringDeserializer());
        consumer.assign(List.of(new TopicPartition(prefix + topic, 0)));
        return consumer;
    }

    private static void listen(String topic, Object listener) {
        ContainerProperties properties = new ContainerProperties(new TopicPartitionOffset(prefix + topic, 0));
        properties.setMessageListener(listener);
        properties.setGroupId(prefix + topic);
        properties.setPollTimeout(50);
        KafkaMessageListenerContainer<String, String> container = new KafkaMessageListenerContainer<>(
                new DefaultKafkaConsumerFactory<>(
                        consumerSettings(), new StringDeserializer(), new StringDeserializer()),
                properties);
        container.setCommonErrorHandler(new DefaultErrorHandler(new FixedBackOff(0, 0)));
        container.start();
    }
}
