// Each function named in KotlinTest is a scenario. This file is compiled with and without -jvm-default=disable.
@file:JvmName("Forwarding")
@file:JvmMultifileClass

package forwarding

import dev.telltale.*
import kotlinx.coroutines.*

@Traced("k.top") fun top() = 1

interface Greeter {
    @Traced("k.greet") fun greet(name: String = "you") = name

    @Traced("k.later") suspend fun later(id: Int): Int { yield(); return id }
}

interface LoudGreeter : Greeter

class Plain : LoudGreeter

class Delegating(inner: Greeter) : Greeter by inner

class Till {
    @JvmOverloads @Traced("k.add") fun add(a: Int, b: Int = 2) = a + b

    @Traced("k.short") fun pay(a: Int) = pay(a, 0)

    @Traced("k.long") fun pay(a: Int, b: Int) = a + b

    companion object {
        @JvmStatic @JvmOverloads @Traced("k.create") fun create(a: Int = 1) = a
    }
}

@JvmInline value class Rank(val n: Int) : Comparable<Rank> {
    @Traced("k.compare", arguments = []) override fun compareTo(other: Rank) = n - other.n
}

@Traced("k.point")
data class Point(var x: Int) {
    fun move() = Runnable { x++ }.run()
}

fun everyEntry() {
    Class.forName("forwarding.Forwarding").getMethod("top").invoke(null)
    Plain().greet()
    Delegating(Plain()).greet("me")
    runBlocking { Plain().later(1) }
    Till().add(1)
    Till::class.java.getMethod("add", Int::class.java).invoke(Till(), 1)
    Till::class.java.getMethod("create").invoke(null)
    Till.create()
    Till().pay(1)
    listOf(Rank(1), Rank(2)).max()
    val point = Point(1).copy(x = 2)
    point.x = point.component1() + point.hashCode() + point.toString().length + point.x
    point.move()
}
