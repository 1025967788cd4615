package dev.telltale.internal.woven;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * The weaver adds this to a class whose annotations apply only to generated methods. Such a class gets no woven code, and
 * would otherwise be reported as never woven.
 */
@Retention(RetentionPolicy.CLASS)
@Target(ElementType.TYPE)
public @interface NothingToWeave {}
