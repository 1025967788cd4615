@Traced.Defaults(prefix = "shop")
package com.acme;

import dev.telltale.Traced;
