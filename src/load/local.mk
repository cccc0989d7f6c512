libmutexviz_a_SOURCES += \
    src/load/builtin.c \
    src/load/builtin.h \
    src/load/lint.c \
    src/load/lint.h \
    src/load/load.c \
    src/load/siblings.c \
    src/load/siblings.h

# The stand-ins for Java's library are compiled into the program.
nodist_libmutexviz_a_SOURCES += java_collection.c java_semaphore.c java_stamped.c java_synchronizer.c
CLEANFILES += java_collection.c java_semaphore.c java_stamped.c java_synchronizer.c
EXTRA_DIST += src/load/java/AbstractQueuedSynchronizer.java \
    src/load/java/AtomicStampedReference.java src/load/java/Collection.java \
    src/load/java/Semaphore.java

java_collection.c: build-aux/quote.sh src/load/java/Collection.java
	$(AM_V_GEN)$(SHELL) $(srcdir)/build-aux/quote.sh java_collection \
	    $(srcdir)/src/load/java/Collection.java >$@.tmp && mv $@.tmp $@

java_semaphore.c: build-aux/quote.sh src/load/java/Semaphore.java
	$(AM_V_GEN)$(SHELL) $(srcdir)/build-aux/quote.sh java_semaphore \
	    $(srcdir)/src/load/java/Semaphore.java >$@.tmp && mv $@.tmp $@

java_stamped.c: build-aux/quote.sh src/load/java/AtomicStampedReference.java
	$(AM_V_GEN)$(SHELL) $(srcdir)/build-aux/quote.sh java_stamped \
	    $(srcdir)/src/load/java/AtomicStampedReference.java >$@.tmp && mv $@.tmp $@

java_synchronizer.c: build-aux/quote.sh src/load/java/AbstractQueuedSynchronizer.java
	$(AM_V_GEN)$(SHELL) $(srcdir)/build-aux/quote.sh java_synchronizer \
	    $(srcdir)/src/load/java/AbstractQueuedSynchronizer.java >$@.tmp && mv $@.tmp $@
