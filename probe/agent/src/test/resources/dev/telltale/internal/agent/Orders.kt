package com.example.subject

import java.util.concurrent.Executors
import kotlinx.coroutines.*
import kotlinx.coroutines.channels.*
import kotlinx.coroutines.flow.*

/** Each request passes its own number to every query. Work that is no request's has the number -1. */
class Orders {
    suspend fun request(n: Int, body: suspend () -> Unit) {
        body()
        query(n)
    }

    suspend fun step(n: Int) {
        untraced(n)
        query(n)
    }

    fun blocking(n: Int) = runBlocking { launch(Dispatchers.IO) { untraced(n) }.join() }

    fun query(n: Int) = n

    suspend fun untraced(n: Int) {
        delay(1)
        query(n)
    }
}

object Concurrent {
    private val orders = Orders()
    private val outside = CoroutineScope(SupervisorJob() + Dispatchers.Default)
    private val oneThread = Executors.newSingleThreadExecutor().asCoroutineDispatcher()

    /** It exists before the attach, and resumes each request from its own coroutine. */
    private val replies = Channel<CompletableDeferred<Unit>>(Channel.UNLIMITED).also { asked ->
        outside.launch(Dispatchers.Unconfined) {
            for (reply in asked) {
                orders.query(-1)
                reply.complete(Unit)
            }
        }
    }

    @JvmStatic fun start() = "started"

    /** Makes 15 queries in each request. */
    @JvmStatic
    fun everyWay(count: String) = runBlocking {
        val dispatchers = listOf(Dispatchers.Default, Dispatchers.Unconfined, oneThread)
        repeat(count.toInt()) { n -> launch(dispatchers[n % 3]) { orders.request(n) { everyWay(n) } } }
    }

    private suspend fun everyWay(n: Int) = coroutineScope {
        launch { orders.untraced(n) }
        launch(start = CoroutineStart.UNDISPATCHED) { orders.untraced(n) }
        async(Dispatchers.IO, CoroutineStart.LAZY) { orders.untraced(n) }.await()
        outside.async { orders.untraced(n) }.await()
        withContext(oneThread) { orders.untraced(n) }
        withTimeout(60_000) { orders.untraced(n) }
        CompletableDeferred<Unit>().also { replies.send(it) }.await()
        orders.query(n)
        val channel = Channel<Int>()
        launch(Dispatchers.Default) { channel.send(orders.query(n)) }
        launch { orders.query(channel.receive()) }
        flow { emit(orders.query(n)); orders.untraced(n) }.flowOn(Dispatchers.IO).collect { orders.untraced(it) }
        outside.launch { flowOf(n).flowOn(oneThread).buffer().collect { orders.untraced(it) } }.join()
        sequence { yield(orders.query(n)) }.first()
    }

    @JvmStatic fun nested() = runBlocking(Dispatchers.Default) { orders.request(1) { orders.step(1); orders.query(1) } }

    @JvmStatic fun blocking() = orders.blocking(1)

    /** The first request starts two consumers, and is still open while they work for the second. */
    @JvmStatic
    fun consumers() = runBlocking {
        val jobs = Channel<Int>(Channel.UNLIMITED)
        val news = MutableSharedFlow<Int>(replay = 1)
        val handled = Channel<Int>(Channel.UNLIMITED)
        orders.request(2) { jobs.send(-1); news.emit(-1) }
        orders.request(1) {
            outside.launch { for (job in jobs) handled.send(orders.query(job)) }
            outside.launch { news.collect { withContext(Dispatchers.IO) { handled.send(orders.query(it)) } } }
            repeat(2) { handled.receive() }
        }
    }

    /** A request leaves a loop behind, which makes 40 queries after the request has ended. */
    @JvmStatic
    fun loop() = runBlocking {
        val ended = CompletableDeferred<Unit>()
        lateinit var loop: Job
        orders.request(1) { loop = outside.launch { ended.await(); repeat(40) { orders.untraced(it) } } }
        ended.complete(Unit)
        loop.join()
    }

    @JvmStatic
    fun suspendForEver() {
        outside.launch(start = CoroutineStart.UNDISPATCHED) { orders.request(1) { awaitCancellation() } }
    }
}
