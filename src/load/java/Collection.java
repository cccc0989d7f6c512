// Stand-ins for the lists, queues, sets and maps that the threads change. Each call is one step.
class Collection_ {
    static class Link_ { Object key; Object item; Link_ next; }
    Link_ first;
    int size;

    int size() { return size; }
    boolean isEmpty() { return size == 0; }
    void clear() { atomic { first = null; size = 0; } }
    boolean add(Object item) { atomic { link(size, item); return true; } }
    boolean offer(Object item) { return add(item); }
    void addLast(Object item) { add(item); }
    void addFirst(Object item) { atomic { link(0, item); } }
    void push(Object item) { addFirst(item); }
    Object get(int place) { atomic { return at(place).item; } }
    void set(int place, Object item) { atomic { at(place).item = item; } }
    Object getFirst() { return get(0); }
    Object element() { return get(0); }
    Object getLast() { atomic { return get(size - 1); } }
    Object peek() { atomic { return size == 0 ? null : first.item; } }
    Object poll() { atomic { return size == 0 ? null : removeAt(0); } }
    Object pop() { return removeAt(0); }
    Object remove() { return removeAt(0); }
    Object removeFirst() { return removeAt(0); }
    Object removeLast() { atomic { return removeAt(size - 1); } }
    boolean offerFirst(Object item) { addFirst(item); return true; }
    boolean offerLast(Object item) { return add(item); }
    Object peekFirst() { return peek(); }
    Object peekLast() { atomic { return size == 0 ? null : getLast(); } }
    Object pollFirst() { return poll(); }
    Object pollLast() { atomic { return size == 0 ? null : removeLast(); } }
    Object firstElement() { return get(0); }
    Object elementAt(int place) { return get(place); }
    void addElement(Object item) { add(item); }
    boolean removeElement(Object item) { return remove(item); }
    void removeElementAt(int place) { removeAt(place); }
    boolean contains(Object item) { return indexOf(item) >= 0; }

    int indexOf(Object item) {
        atomic {
            int place = 0;
            for (Link_ it = first; it != null && it.item != item; it = it.next) place++;
            return place < size ? place : -1;
        }
    }
    boolean remove(Object item) {
        atomic {
            int place = indexOf(item);
            if (place >= 0) removeAt(place);
            return place >= 0;
        }
    }
    Object removeAt(int place) {
        atomic {
            Link_ it = at(place);
            if (place == 0) first = it.next; else at(place - 1).next = it.next;
            size--;
            return it.item;
        }
    }
    Link_ at(int place) {
        assert(place >= 0 && place < size);
        Link_ it = first;
        for (int k = 0; k < place; k++) it = it.next;
        return it;
    }
    void link(int place, Object item) { // at either end
        Link_ it = new Link_();
        it.item = item;
        if (place == 0) { it.next = first; first = it; } else at(place - 1).next = it;
        size++;
    }
}

class Stack_ extends Collection_ {
    boolean empty() { return size == 0; }
    void push(Object item) { add(item); }
    Object pop() { return removeLast(); }
    Object peek() { return getLast(); }
}

class Set_ extends Collection_ {
    boolean add(Object item) { atomic { return !contains(item) && super.add(item); } }
}

class Map_ extends Collection_ {
    int placeOf(Object key) {
        atomic {
            int place = 0;
            for (Link_ it = first; it != null && it.key != key; it = it.next) place++;
            return place < size ? place : -1;
        }
    }
    boolean containsKey(Object key) { return placeOf(key) >= 0; }
    boolean containsValue(Object item) { return contains(item); }
    Object get(Object key) { return getOrDefault(key, null); }
    Object getOrDefault(Object key, Object other) {
        atomic { if (containsKey(key)) return at(placeOf(key)).item; return other; }
    }
    void put(Object key, Object item) {
        atomic {
            if (containsKey(key)) { set(placeOf(key), item); return; }
            link(0, item);
            first.key = key;
        }
    }
    void putIfAbsent(Object key, Object item) { atomic { if (!containsKey(key)) put(key, item); } }
    void remove(Object key) { atomic { if (containsKey(key)) removeAt(placeOf(key)); } }
}

class Blocking_ extends Collection_ {
    int capacity = Integer.MAX_VALUE;
    Blocking_() {}
    Blocking_(int most) { capacity = most; }
    boolean offer(Object item) { atomic { return size < capacity && super.add(item); } }
    boolean add(Object item) { atomic { assert(size < capacity); return super.add(item); } }
    void put(Object item) { while (!offer(item)); }
    Object take() { while (true) atomic { if (size > 0) return removeAt(0); } }
}
