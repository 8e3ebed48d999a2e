/* How much of the machine this process may use. */
#ifndef CLI_OS_CORES_H
#define CLI_OS_CORES_H

/* The cores that its affinity and a container's quota allow; at least 1. */
int usable_cores(void);

#endif
