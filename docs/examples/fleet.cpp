// Only a police officer can report a chase, but any driver fits in a police car.
struct Car;
struct PoliceCar;

struct Driver {
  virtual Car *turnIgnition(Car *car) { return car; }
};

struct PoliceOfficer : Driver {
  virtual PoliceCar *reportChase(PoliceCar *car) { return car; }
};

struct Car {
  Driver *driver;
  explicit Car(Driver *driver) : driver(driver) {}
  virtual Car *start() { return driver->turnIgnition(this); }
};

struct PoliceCar : Car {
  explicit PoliceCar(Driver *driver) : Car(driver) {}
  virtual PoliceCar *chaseCar(Car *other) {
    return static_cast<PoliceOfficer *>(driver)->reportChase(this);
  }
};

int main() {
  (new PoliceCar(new Driver))->chaseCar(new Car(new Driver));
}
