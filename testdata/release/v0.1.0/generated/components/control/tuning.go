package control

import "time"

const lookBack = 30 * time.Millisecond
