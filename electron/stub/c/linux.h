/* System call numbers, constants and assembly for each processor. Needs only Linux 3.18. */
#pragma once

typedef unsigned char u8;
typedef unsigned short u16;
typedef unsigned int u32;

#if defined(__x86_64__)
#define NUMBER(x86, generic, arm, mips) (x86)
#elif defined(__aarch64__) || defined(__riscv)
#define NUMBER(x86, generic, arm, mips) (generic)
#elif defined(__arm__)
#define NUMBER(x86, generic, arm, mips) (arm)
#elif defined(__mips__)
#define NUMBER(x86, generic, arm, mips) (mips)
#endif

enum {
	SYS_read = NUMBER(0, 63, 3, 4003),
	SYS_write = NUMBER(1, 64, 4, 4004),
	SYS_close = NUMBER(3, 57, 6, 4006),
	SYS_lseek = NUMBER(8, 62, 19, 4019),
	SYS_ioctl = NUMBER(16, 29, 54, 4054),
	SYS_munmap = NUMBER(11, 215, 91, 4091),
	SYS_flock = NUMBER(73, 32, 143, 4143),
	SYS_openat = NUMBER(257, 56, 322, 4288),
	SYS_mkdirat = NUMBER(258, 34, 323, 4289),
	SYS_unlinkat = NUMBER(263, 35, 328, 4294),
	SYS_readlinkat = NUMBER(267, 78, 332, 4298),
	SYS_faccessat = NUMBER(269, 48, 334, 4300),
	SYS_getdents64 = NUMBER(217, 61, 217, 4219),
	SYS_ppoll = NUMBER(271, 73, 336, 4302),
	SYS_pipe2 = NUMBER(293, 59, 359, 4328),
	SYS_clock_gettime = NUMBER(228, 113, 263, 4263),
	SYS_rt_sigprocmask = NUMBER(14, 135, 175, 4195),
	SYS_rt_sigtimedwait = NUMBER(128, 137, 177, 4197),
	/* The same three calls with 64-bit times. A 32-bit kernel may have only these. */
	SYS_ppoll_time64 = NUMBER(271, 73, 414, 4414),
	SYS_clock_gettime64 = NUMBER(228, 113, 403, 4403),
	SYS_rt_sigtimedwait_time64 = NUMBER(128, 137, 421, 4421),
	SYS_mount = NUMBER(165, 40, 21, 4021),
	SYS_umount2 = NUMBER(166, 39, 52, 4052),
	SYS_sched_setscheduler = NUMBER(144, 119, 156, 4160),
	SYS_clone = NUMBER(56, 220, 120, 4120),
	SYS_exit = NUMBER(60, 93, 1, 4001),
	SYS_exit_group = NUMBER(231, 94, 248, 4246),

	SIG_BLOCK = NUMBER(0, 0, 0, 1),
	SIGSET_BYTES = NUMBER(8, 8, 8, 16),
	O_NONBLOCK = NUMBER(04000, 04000, 04000, 0200),
	O_RDWR = 2,
	O_PATH = 010000000,
	AT_FDCWD = -100,
	AT_REMOVEDIR = 0x200,
	READ_AND_WRITE_OK = 6,
	SEEK_END = 2,
	LOCK_EX = 2,
	LOCK_NB = 4,
	LOCK_UN = 8,
	PROT_READ = 1,
	MAP_SHARED = 1,
	/* On 32-bit processors, mmap2 takes its offset in units of 4096 bytes. */
	MAP_OFFSET_SHIFT = NUMBER(0, 0, 12, 12),
	LAST_ERRNO = 4095,
	POLLIN = 1,
	POLLOUT = 4,
	CLOCK_MONOTONIC = 1,
	SCHED_OTHER = 0,
	SCHED_FIFO = 1,
	/*
	 * Flags for clone() that share memory, files, signal handlers and the PID, as pthreads do.
	 */
	CLONE_AS_THREAD = 0x50f00,

	EINTR = 4,
	EBADF = 9,
	EAGAIN = 11,
	EINVAL = 22,
	ENOSPC = 28,
	ERANGE = 34,
	ETIMEDOUT = NUMBER(110, 110, 110, 145),
};

/* Makes a system call with four arguments, and 0 as a fifth. Returns a negative errno on failure. */
long call_kernel(long a, long b, long c, long d, long number);
#define sys(name, a, b, c, d) call_kernel((long)(a), (long)(b), (long)(c), (long)(d), SYS_##name)

/* Calls mmap or mmap2. It has its own entry point because no other call needs six arguments. */
unsigned long map_file(long address, long length, long protection, long flags, long file, long offset);

/* Calls clone, and runs serve_lane(lane) in the child. In assembly, as C cannot switch stacks. */
long start_thread(long flags, void *stack_top, void *lane, long unused, long number);

#if defined(__x86_64__)
#define ENTRY_POINTS \
	"_start: and $-16, %rsp; call serve\n" \
	"call_kernel: mov %rcx, %r10; mov %r8, %rax; xor %r8d, %r8d; syscall; ret\n" \
	"map_file: mov %rcx, %r10; mov $9, %eax; syscall; ret\n" \
	"start_thread: mov %r8, %rax; syscall; test %rax, %rax; jz 1f; ret\n" \
	"1: mov %rdx, %rdi; call serve_lane\n"
#elif defined(__aarch64__)
#define ENTRY_POINTS \
	"_start: bl serve\n" \
	"call_kernel: mov x8, x4; mov x4, xzr; svc 0; ret\n" \
	"map_file: mov x8, 222; svc 0; ret\n" \
	"start_thread: mov x8, x4; svc 0; cbz x0, 1f; ret\n" \
	"1: mov x0, x2; bl serve_lane\n"
#elif defined(__arm__)
#define ENTRY_POINTS \
	"_start: bl serve\n" \
	"call_kernel: push {r4, r7}; ldr r7, [sp, #8]; mov r4, #0; svc 0; pop {r4, r7}; bx lr\n" \
	"map_file: mov ip, sp; push {r4, r5, r7}; ldm ip, {r4, r5}; mov r7, #192; svc 0\n" \
	"pop {r4, r5, r7}; bx lr\n" \
	"start_thread: mov ip, r7; ldr r7, [sp]; svc 0; mov r7, ip; cmp r0, #0; bxne lr\n" \
	"mov r0, r2; bl serve_lane\n"
#elif defined(__riscv)
#define ENTRY_POINTS \
	"_start: call serve\n" \
	"call_kernel: mv a7, a4; li a4, 0; ecall; ret\n" \
	"map_file: li a7, 222; ecall; ret\n" \
	"start_thread: mv a7, a4; ecall; beqz a0, 1f; ret\n" \
	"1: mv a0, a2; call serve_lane\n"
#elif defined(__mips__)
/* On MIPS, a failed system call sets $a3 and returns a positive errno, which is negated here. */
#define ENTRY_POINTS \
	".set reorder\n" \
	"_start: addiu $sp, -32; jal serve\n" \
	"call_kernel: lw $t0, 16($sp); sw $zero, 16($sp); move $v0, $t0; syscall\n" \
	"2: beqz $a3, 3f; negu $v0, $v0\n" \
	"3: jr $ra\n" \
	"map_file: li $v0, 4210; syscall; b 2b\n" \
	"start_thread: lw $v0, 16($sp); syscall; bnez $v0, 2b\n" \
	"move $a0, $a2; addiu $sp, -32; jal serve_lane\n"
#endif
