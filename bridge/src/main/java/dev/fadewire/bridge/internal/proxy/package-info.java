/** The two ends of {@code fadewire proxy}, which carry the datagrams of many clients as bare IP packets. */
@NullMarked
package dev.fadewire.bridge.internal.proxy;

import org.jspecify.annotations.NullMarked;
