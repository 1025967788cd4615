// Each public function without parameters is a scenario of KotlinTest.
@file:JvmName("Suspending")

package sample

import dev.telltale.*
import java.util.concurrent.Executors
import kotlinx.coroutines.*

private val log = java.util.Collections.synchronizedList(mutableListOf<String>())

private fun logged(body: suspend CoroutineScope.() -> Unit): List<String> {
    log.clear()
    runBlocking { withTimeout(60_000, body) }
    return log.toList()
}

@Decorator(Check::class) annotation class Guarded

class Check : Advice<Guarded> {
    override fun around(call: Advice.Call<Guarded>): Any? {
        log += "checked ${call.parameterNames()} ${call.arguments()}"
        return call.proceed()
    }
}

@Decorator(Discard::class) annotation class Replaced

class Discard : Advice<Replaced> {
    override fun around(call: Advice.Call<Replaced>): Any? {
        call.proceed()
        return "other"
    }
}

@JvmInline value class Sku(val text: String)

open class Shop {
    @Traced("k.price", result = true)
    suspend fun price(id: Int): String {
        delay(30)
        leaf()
        yield()
        Telltale.currentSpan().with("late", true)
        return "v$id"
    }

    @Traced("k.open")
    open suspend fun overridable(id: Long) {
        yield()
        leaf()
        untraced()
        withContext(Dispatchers.Default) { immediate() }
    }

    private suspend fun untraced() {
        yield()
        immediate()
        yield()
    }

    @Traced("k.leaf") fun leaf() {}

    @Traced("k.immediate", result = true) suspend fun immediate() = 1

    @Traced("k.tail") suspend fun tail() = delay(5)

    @Traced("k.fail")
    suspend fun fail(late: Boolean) {
        if (late) yield()
        error("gone")
    }

    @Traced("k.forever") suspend fun forever(): Nothing = awaitCancellation()

    @Traced("k.down") suspend fun down(n: Int): Int = if (n == 0) 0 else { yield(); down(n - 1) + 1 }

    @Traced("k.shot", oneShot = true, result = true) suspend fun shot(): Int { yield(); return 2 }

    @Memoize suspend fun memo(id: Int): Int { log += "computed $id"; yield(); check(id > 0); return id }

    @Memoize suspend fun sku(id: Int): Sku { log += "computed $id"; yield(); return Sku("s$id") }

    @Guarded suspend fun guarded(id: Int): Int { yield(); yield(); return id }

    @Replaced suspend fun replaced(): String { yield(); log += "body ended"; return "own" }

    @Traced("k.layers", result = true) @Guarded @Memoize
    suspend fun layers(id: Int): Int { withContext(Dispatchers.Default) {}; leaf(); return id }
}

fun oneCall() = logged { log += Shop().price(7) }

fun nested() = logged { Shop().overridable(1) }

fun interleaved() = logged {
    val shop = Shop()
    listOf(async { shop.price(1) }, async { shop.price(2) }, async { shop.leaf() }).awaitAll()
}

fun recursive() = logged { log += "${Shop().down(2)} ${Shop().shot()}" }

fun tailCall() = logged {
    Executors.newSingleThreadExecutor().asCoroutineDispatcher().use { dispatcher ->
        withContext(dispatcher) {
            val before = Thread.currentThread()
            Shop().tail()
            log += "same thread ${Thread.currentThread() === before}"
        }
    }
}

fun failures() = logged {
    for (late in listOf(false, true)) log += "${runCatching { Shop().fail(late) }.exceptionOrNull()?.message}"
    launch(start = CoroutineStart.UNDISPATCHED) { Shop().forever() }.cancelAndJoin()
}

fun memoized() = logged {
    val shop = Shop()
    for (id in listOf(1, 1, 0, 0)) log += "got ${runCatching { shop.memo(id) }.getOrNull()}"
    repeat(2) { log += "got ${shop.sku(2).text}" }
}

fun guarded() = logged { log += "got ${Shop().guarded(7)}" }

fun replaced() = logged {
    log += "${runCatching { Shop().replaced() }.exceptionOrNull()?.message}"
    yield()
    log += "caller ended"
}

fun layered() = logged {
    val shop = Shop()
    repeat(2) { log += "got ${shop.layers(3)}" }
}

fun racing() = logged {
    val shop = Shop()
    val sum = (1..500).map { async(Dispatchers.Default) { shop.layers(it) } }.awaitAll().sum()
    log.clear()
    log += "$sum"
}
