package com.example.subject

import java.util.concurrent.Executors
import kotlinx.coroutines.*

class Prices {
    suspend fun fetch(id: Int): String {
        delay(20)
        round(id)
        delay(20)
        return "price-$id"
    }

    suspend fun broken(): String {
        delay(20)
        error("no price")
    }

    suspend fun cached(): Int = 7

    suspend fun pause() = delay(20)

    suspend fun countDown(n: Int): Int {
        yield()
        return if (n == 0) 0 else 1 + countDown(n - 1)
    }

    suspend fun login(user: String, password: String): Boolean {
        delay(20)
        audit(password::length) { delay(1); password }
        return password.length > user.length
    }

    suspend fun audit(length: () -> Int, source: suspend () -> String): Int = length() + source().length

    fun round(id: Int) = id
}

open class Stock {
    open suspend fun count(): Int {
        delay(20)
        return Prices().round(3)
    }
}

suspend fun topLevel(wide: Long): Long {
    delay(20)
    return wide
}

object Coroutines {
    private val prices = Prices()

    @JvmStatic fun fetch() = runBlocking(Dispatchers.Default) { prices.fetch(1) }

    @JvmStatic fun broken() = runBlocking { runCatching { prices.broken() }.exceptionOrNull()?.message }

    @JvmStatic fun shapes() = runBlocking { listOf(prices.cached(), prices.countDown(2), Stock().count(), topLevel(9)) }

    @JvmStatic fun login() = runBlocking { prices.login("bob", "hunter2") }

    @JvmStatic
    fun threadAfterPause() = Executors.newSingleThreadExecutor { Thread(it, "own") }.asCoroutineDispatcher().use {
        runBlocking(it) {
            prices.pause()
            Thread.currentThread().name
        }
    }
}
