/** A small shop, written as any Spring Boot application is. */
@NullMarked
package com.example.shop;

import org.jspecify.annotations.NullMarked;
